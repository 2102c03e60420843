\ Four weeks of a bakery's flour. An order costs 90, whatever its size, and a tonne kept over a weekend costs 4.
Minimize
 cost: 90 order_1 + 90 order_2 + 90 order_3 + 90 order_4 + 4 stock_1 + 4 stock_2 + 4 stock_3 + 4 stock_4
Subject To
 week_1: buy_1 - stock_1 = 12.5
 week_2: stock_1 + buy_2 - stock_2 = 9
 week_3: stock_2 + buy_3 - stock_3 = 20.5
 week_4: stock_3 + buy_4 - stock_4 = 7.25
 lorry_1: buy_1 - 30 order_1 <= 0
 lorry_2: buy_2 - 30 order_2 <= 0
 lorry_3: buy_3 - 30 order_3 <= 0
 lorry_4: buy_4 - 30 order_4 <= 0
Binaries
 order_1 order_2 order_3 order_4
End
