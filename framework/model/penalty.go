package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// penalty is what a row adds to the objective: a weight times a function of
//
//	e = Upper - sum - slack.
//
// That is e² for an equality. For a range it is e(e-1)/2, which is 0 at both 0
// and 1 and so saves the last digit of the slack. A range of two values then needs
// none, and "at most one" and "x implies y" come out in their known forms.
type penalty struct {
	row
	slack  maxcut.Sum
	weight maxcut.Decimal
}

func (p penalty) slackDigits() []int64 {
	digits := digitsUpTo(p.Upper - p.Lower)
	return digits[:max(0, len(digits)-1)]
}

func (p penalty) pairs() int {
	n := len(p.Vertices) + len(p.slackDigits())
	return n * (n - 1) / 2
}

// expand calls add with each term, signed so that it makes the objective worse, and returns the constant.
func (p penalty) expand(sense maxcut.Sense, add func(maxcut.Term)) maxcut.Decimal {
	// The penalty is square × e² - linear × e.
	square := p.weight.Mul(maxcut.Int(int64(-sense.Sign())))
	var linear maxcut.Decimal
	if p.Lower < p.Upper {
		square = square.Mul(half)
		linear = square
	}
	bits, coefficients := p.Vertices, p.Coefficients
	if len(p.slack.Vertices) > 0 {
		bits = slices.Concat(bits, p.slack.Vertices)
		coefficients = slices.Concat(coefficients, p.slack.Coefficients)
	}
	for i, bit := range bits {
		a := maxcut.Int(coefficients[i])
		factor := square.Mul(maxcut.Int(coefficients[i] - 2*p.Upper)).Add(linear)
		add(maxcut.Term{I: int(bit), J: int(bit), Coefficient: a.Mul(factor)})
		twice := square.Mul(a.Add(a))
		for j := i + 1; j < len(bits); j++ {
			add(maxcut.Term{I: int(bit), J: int(bits[j]), Coefficient: twice.Mul(maxcut.Int(coefficients[j]))})
		}
	}
	upper := maxcut.Int(p.Upper)
	return upper.Mul(square.Mul(upper).Sub(linear))
}

// spelling returns the rule that sets the slack to the row's upper bound minus its sum.
func (p penalty) spelling() maxcut.Spelling {
	negated := make([]int64, len(p.Coefficients))
	for i, a := range p.Coefficients {
		negated[i] = -a
	}
	return maxcut.Spelling{Digits: p.slack, Constant: p.Upper, Of: maxcut.Sum{Vertices: p.Vertices, Coefficients: negated}}
}

// weighRows gives each row a weight under which every best cut is feasible, if any is.
//
// If a violated row can always be repaired by flips that hurt no other row, as in packing and
// covering, it is enough to outweigh one such flip. Any other row must outweigh the whole objective.
func weighRows(rows []row, bounds objectiveBounds) []penalty {
	hurtsARow := make([][2]bool, len(bounds.loss[0])) // by bit, and then by the value that it flips to
	for _, r := range rows {
		r.eachRepair(func(bit int32, value int) { hurtsARow[bit][1-value] = true })
	}
	penalties := make([]penalty, len(rows))
	for i, r := range rows {
		var repairCost maxcut.Decimal
		r.eachRepair(func(bit int32, value int) {
			if hurtsARow[bit][value] {
				repairCost = bounds.total
			} else if bounds.loss[value][bit].Cmp(repairCost) > 0 {
				repairCost = bounds.loss[value][bit]
			}
		})
		penalties[i] = penalty{row: r, weight: repairCost.Add(bounds.least)}
	}
	return penalties
}

// eachRepair calls visit with each flip that can reduce a violation of the row: a bit, and its new value.
func (r row) eachRepair(visit func(bit int32, value int)) {
	least, greatest := r.Bounds()
	for i, bit := range r.Vertices {
		raising := 0 // the value that raises the sum
		if r.Coefficients[i] > 0 {
			raising = 1
		}
		if r.Lower > least {
			visit(bit, raising)
		}
		if r.Upper < greatest {
			visit(bit, 1-raising)
		}
	}
}

// limitPairs splits off the longest rows, until the penalties of the rest have at most so many terms.
func limitPairs(penalties []penalty, most int) (kept, dropped []penalty) {
	total := 0
	for _, p := range penalties {
		total += p.pairs()
	}
	if total <= most {
		return penalties, nil
	}
	slices.SortStableFunc(penalties, func(a, b penalty) int { return cmp.Compare(len(a.Vertices), len(b.Vertices)) })
	count := len(penalties)
	for total > most {
		count--
		total -= penalties[count].pairs()
	}
	return penalties[:count], penalties[count:]
}

// coarsen divides and rounds a row's coefficients, if its penalty would add more than allowed to the graph's total
// weight, and reports whether it did. It widens the range by the rounding error, so a feasible solution still pays nothing.
func (p *penalty) coarsen(allowed float64) bool {
	const leastLevels = 32 // that the largest coefficient keeps
	least, greatest := p.Bounds()
	largest := max(slices.Max(p.Coefficients), -slices.Min(p.Coefficients))
	// The terms of e add up to at most three times the sum's range, and a term of a QUBO makes three edges.
	needed := math.Ceil(3 * float64(greatest-least) / math.Sqrt(allowed/3/p.weight.Float64()))
	divisor := int64(min(float64(largest/leastLevels), needed))
	if divisor <= 1 {
		return false
	}
	floor := func(n int64) int64 { return (n - (n%divisor+divisor)%divisor) / divisor }
	var coarse maxcut.Sum
	lower, upper := p.Lower, p.Upper
	for i, a := range p.Coefficients {
		rounded := floor(a + divisor/2)
		if rounded != 0 {
			coarse.Vertices = append(coarse.Vertices, p.Vertices[i])
			coarse.Coefficients = append(coarse.Coefficients, rounded)
		}
		added := rounded*divisor - a
		lower += min(0, added)
		upper += max(0, added)
	}
	least, greatest = coarse.Bounds()
	p.Sum = coarse
	p.Lower = max(least, -floor(-lower))
	p.Upper = max(p.Lower, min(greatest, floor(upper)))
	return true
}
