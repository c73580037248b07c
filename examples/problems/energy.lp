\ A town with an old coal plant can build wind turbines and gas engines, for a windy and a calm day.
Minimize
 cost: 3 capacity_wind + capacity_gas + 3 gas_windy + 3 gas_calm + 2 coal_windy + 2 coal_calm
Subject To
 windy: capacity_wind + gas_windy + coal_windy >= 10
 calm: 0.25 capacity_wind + gas_calm + coal_calm >= 10
 engines_windy: gas_windy - capacity_gas <= 0
 engines_calm: gas_calm - capacity_gas <= 0
 co2: 0.4 gas_windy + 0.4 gas_calm + coal_windy + coal_calm <= 20
Bounds
 capacity_wind <= 30
End
