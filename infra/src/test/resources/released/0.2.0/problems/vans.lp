Minimize
 40 vans + 25 bikes + 7 x + 9 y
Subject To
 load: 3 vans + 2 bikes + x >= 10
 either: x + y >= 1
Bounds
 0 <= vans <= 9
 -2 <= bikes <= 3
Generals
 vans bikes
Binaries
 x y
End
