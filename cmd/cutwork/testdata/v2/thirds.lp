Maximize
 worth: 2 a + 3 b + n + 9 big
Subject To
 share: 0.333333333333 a + 0.666666666667 b + 0.333333333333 n + 5 big <= 2
Bounds
 n <= 20
General
 n
Binary
 a b big
End
