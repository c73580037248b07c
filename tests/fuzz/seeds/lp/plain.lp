min: 2x+1/3y-1e2*z
s.t.
r: -1 <= x - y <= 2
 y + z = 0.5
Bounds
 -inf <= x <= 4
 z free
Generals
 y
semi-continuous
End
