// The CRC of one byte under the polynomial x^4 + x + 1, computed in two ways.

// A shift register takes one bit at a time.
module serial(input [7:0] data, output reg [3:0] crc);
  integer i;
  always @* begin
    crc = 0;
    for (i = 7; i >= 0; i = i - 1)
      crc = {crc[2:0], 1'b0} ^ (crc[3] ^ data[i] ? 4'b0011 : 4'b0000);
  end
endmodule

// Each bit of the result is the parity of some bits of the byte.
module parallel(input [7:0] data, output [3:0] crc);
  assign crc[0] = ^(data & 8'b01011001);
  assign crc[1] = ^(data & 8'b11101011);
  assign crc[2] = ^(data & 8'b11010110);
  assign crc[3] = ^(data & 8'b10101100);
endmodule
