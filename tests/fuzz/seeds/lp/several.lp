\ LP format - for model browsing.
Maximize multi-objectives
 a: Priority=1 Weight=-1 AbsTol=0 RelTol=0
  3 x[0,1] - wind-farm + 2
 b:
  gen
Subject To
 c: x[0,1] + gen <= 4
Lazy Constraints
 d: >= -1
Binaries
 gen
End
