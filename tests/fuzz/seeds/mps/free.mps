NAME seed
OBJSENSE
 MAX
ROWS
 N a 1 1 0 0
 N b 0 -2 0 0
 L c
 E d
COLUMNS
 m 'MARKER' 'INTORG'
 x a 3 c 1
 m 'MARKER' 'INTEND'
 y b 2.5 d -1e2 $ remark
RHS
 r a -5 c 4
RANGES
 r d -2
BOUNDS
 UP b x -4
 MI b y
 BV b y
SOS
ENDATA
