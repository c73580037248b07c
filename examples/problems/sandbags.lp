\ Sandbags are stocked in two depots before it is known which town the river will flood. The figures are invented.
\ The scenarios are north (probability 0.5), south (0.3) and both (0.2); their costs and delays are weighted by that.
Minimize
 cost: now_hill + 2 now_quay
   + 0.5 hill_north + 1.5 quay_north + 5 air_north
   + 0.9 hill_south + 0.3 quay_south + 3 air_south
   + 0.4 hill_both + 0.4 quay_both + 2 air_both
Subject To
 delay: 3 hill_north + 2 quay_north + 0.5 air_north
   + 2.4 hill_south + 0.6 quay_south + 0.3 air_south
   + 1.4 hill_both + 0.6 quay_both + 0.2 air_both <= 1000
 need_north: hill_north + quay_north + air_north = 40
 from_hill_north: hill_north - now_hill <= 0
 from_quay_north: quay_north - now_quay <= 0
 need_south: hill_south + quay_south + air_south = 30
 from_hill_south: hill_south - now_hill <= 0
 from_quay_south: quay_south - now_quay <= 0
 need_both: hill_both + quay_both + air_both = 70
 from_hill_both: hill_both - now_hill <= 0
 from_quay_both: quay_both - now_quay <= 0
Bounds
 air_north <= 20
 air_south <= 20
 air_both <= 20
End
