"""A register for the tests of the route, the command and the client."""

# No units, and one code that nobody could know. The first pipe is 600 mm at 0.5 %.
SEWERS = (
    b"ASSET_ID,PIPE_MAT,PIPE_DIA,US_INVERT,DS_INVERT,LENGTH\r\n"
    b"S1,RCP,600,10.5,10.0,100\r\n"
    b"S2,7,450,10.0,9.6,80\r\n"
)
MAPPING = b'[materials]\n7 = "CMP"\n'
# 0.3117 × 0.6^(8/3) × 0.005^(1/2) / 0.012
FULL_FLOW = 0.4704
