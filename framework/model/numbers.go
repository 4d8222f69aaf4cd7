package model

import (
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

var (
	one     = maxcut.Int(1)
	half, _ = maxcut.ParseDecimal("0.5")
)

func powerOfTen(exponent int) maxcut.Decimal {
	power, _ := maxcut.ParseDecimal("1e" + strconv.Itoa(exponent))
	return power
}

// decimalsOf returns the number of a decimal's places.
func decimalsOf(d maxcut.Decimal) int {
	if d.Sign() == 0 {
		return 0
	}
	return max(0, -d.Exponent())
}

// quotient returns a/b, if b is ±1 or the result is a decimal of up to 15 digits.
func quotient(a, b maxcut.Decimal) (maxcut.Decimal, bool) {
	if b.Abs().Cmp(one) == 0 {
		return a.Mul(b), true
	}
	q, err := maxcut.ParseDecimal(strconv.FormatFloat(a.Float64()/b.Float64(), 'g', 15, 64))
	return q, err == nil && q.Mul(b).Cmp(a) == 0
}
