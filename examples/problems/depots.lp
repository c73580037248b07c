\ A dairy can open depots at three sites to serve four towns. The figures are invented.
\ A town's demand may be split: north_a is the share of town a that the north depot serves.
Minimize multi-objectives
 cost:
   50 open_north + 40 open_east + 60 open_south
   + 10 north_a + 25 north_b + 30 north_c + 45 north_d
   + 30 east_a + 15 east_b + 35 east_c + 30 east_d
   + 20 south_a + 30 south_b + 10 south_c + 15 south_d
 delay:
   6 north_a + 3 north_b + 12 north_c + 9 north_d
   + 2 east_a + 10 east_b + 7 east_c + 14 east_d
   + 12 south_a + 6 south_b + 9 south_c + 4 south_d
Subject To
 town_a: north_a + east_a + south_a = 1
 town_b: north_b + east_b + south_b = 1
 town_c: north_c + east_c + south_c = 1
 town_d: north_d + east_d + south_d = 1
 north: north_a + north_b + north_c + north_d - 4 open_north <= 0
 east: east_a + east_b + east_c + east_d - 4 open_east <= 0
 south: south_a + south_b + south_c + south_d - 4 open_south <= 0
Binaries
 open_north open_east open_south
End
