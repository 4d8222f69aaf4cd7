// Package rounded recognises the numbers that a modelling tool has rounded, such as 0.166666666667.
package rounded

import "github.com/cutwork-dev/cutwork/framework/maxcut"

// Exponent is the power of ten of the most that such a number is forgiven, which is the usual tolerance of MIP solvers.
const Exponent = -6

// Seems reports whether a number is not whole, and has nine or more significant digits.
func Seems(d maxcut.Decimal) bool {
	if d.Sign() == 0 || d.Exponent() >= 0 {
		return false
	}
	digits, fits := d.Abs().Floor(d.Exponent())
	return !fits || digits >= 1e8
}
