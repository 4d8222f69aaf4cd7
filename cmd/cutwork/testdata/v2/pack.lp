Maximize
 worth: 15 item0 + 9 item1 + 16 item2 + 3 item3 + 19 item4 + 10 item5 + 17 item6 + 18 item7 + 20 item8 + 10 item9 + 14 item10 + 10 item11 + 10 item12 + 17 item13 + 12 item14 + 3 item15 + 16 item16 + 20 item17 + 6 item18 + 8 item19 + 12 item20 + 6 item21 + 13 item22 + 19 item23 + 4 tins + 1.5
Subject To
 weight: 4 item0 + 3 item1 + 6 item2 + 3 item3 + 9 item4 + 9 item5 + 9 item6 + 8 item7 + 5 item8 + 3 item9 + 9 item10 + 2 item11 + 8 item12 + 8 item13 + 2 item14 + 9 item15 + 6 item16 + 5 item17 + 3 item18 + 7 item19 + 2 item20 + 2 item21 + 2 item22 + 2 item23 + 2 tins <= 40
 supper: item0 - tins <= 0
Bounds
 tins <= 4
General
 tins
Binary
 item0 item1 item2 item3 item4 item5 item6 item7 item8 item9 item10 item11 item12 item13 item14 item15 item16 item17 item18 item19 item20 item21 item22 item23
End
