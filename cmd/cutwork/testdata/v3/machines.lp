Minimize
 span: finish
Subject To
 first: 1.5 a + 2.25 b + 2 c - finish <= 0
 second: - 1.5 a - 2.25 b - 2 c - finish <= -5.75
 share: 0.333333333333 a + 0.333333333333 b + 0.333333333333 c <= 0.666666666666
Binary
 a b c
End
