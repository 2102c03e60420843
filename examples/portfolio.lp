\ Buy whole lots of five funds, for the least risk that still earns 60 a year.
Minimize
 risk: [ 2 bonds^2 + 6 utilities^2 + 10 property^2 + 12 gold^2 + 24 chips^2
       + 2 bonds * utilities + 6 utilities * property + 8 property * chips - 10 gold * chips ] / 2
Subject To
 budget: 100 bonds + 120 utilities + 150 property + 90 gold + 110 chips <= 1200
 income: 2 bonds + 5 utilities + 8 property + gold + 12 chips >= 60
Bounds
 bonds <= 5
 utilities <= 5
 property <= 5
 gold <= 5
 chips <= 5
Generals
 bonds utilities property gold chips
End
