\* digits *\
Maximize
OBJ: 1_x + 3 2nd
Subject To
1c: 1_x + 2nd <= 3
Bounds:
 2nd <= 1.79769313486232e+308
Ints
1_x
End
