package branch

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/integer"
)

// pricer finds Lagrangian prices for the rows of a tree, by the method of multipliers (Hestenes 1969, doi:10.1007/BF00927673).
// Each pass moves every variable to where its cost and a quadratic penalty on its rows are least, and then moves the prices.
type pricer struct {
	rng       *rand.Rand
	rows      []pricedRow
	curvature []float64 // of each variable, inverted
	best      []float64 // prices
}

type pricedRow struct {
	// shifted is the activity plus price/stiffness. The row's pull is stiffness times how far that lies outside its bounds.
	shifted, lower, upper, stiffness float64
	activity                         float64
}

func (r *pricedRow) pull() float64 {
	if r.shifted > r.upper {
		return float64(r.stiffness * (r.shifted - r.upper))
	}
	if r.shifted < r.lower {
		return float64(r.stiffness * (r.shifted - r.lower))
	}
	return 0
}

// price improves the prices of a freshly extracted tree for some passes, or until its bound is above the cutoff or it must stop.
func (p *pricer) price(t *tree, passes int, stiffness, cutoff float64, mustStop func() bool) {
	const passesPerBound = 4
	p.prepare(t, stiffness)
	p.best = p.best[:0]
	best := math.Inf(-1)
	for pass := 0; ; pass++ {
		if pass%passesPerBound == 0 || pass == passes {
			if bound := t.reduceCosts(); bound > best || pass == 0 {
				best = bound
				p.best = p.best[:0]
				for i := range t.rows {
					p.best = append(p.best, t.rows[i].price)
				}
			}
		}
		if pass == passes || best > cutoff || mustStop() {
			break
		}
		p.moveVariables(t)
		p.movePrices(t)
	}
	for i, price := range p.best {
		t.rows[i].price = price
	}
	t.bound = t.reduceCosts()
}

// prepare makes each row as stiff as if its terms had the same range as a typical cost.
func (p *pricer) prepare(t *tree, stiffness float64) {
	var costs, count float64
	for i := range t.variables {
		v := &t.variables[i]
		v.relaxed = min(max(v.relaxed, 0), float64(v.upper))
		if v.cost != 0 {
			costs += float64(math.Abs(v.cost) * float64(v.upper))
			count++
		}
	}
	stiffness *= max(1, costs) / max(1, count)
	p.rows = p.rows[:0]
	p.curvature = slices.Grow(p.curvature[:0], len(t.variables))[:len(t.variables)]
	clear(p.curvature)
	for i := range t.rows {
		r := &t.rows[i]
		if r.price > 0 && r.upper == integer.Open || r.price < 0 && r.lower == -integer.Open {
			r.price = 0
		}
		priced := pricedRow{lower: float64(r.lower), upper: float64(r.upper)}
		var squares float64
		for _, term := range r.terms {
			v := &t.variables[term.Index]
			width := float64(term.Coefficient) * float64(v.upper)
			squares += float64(width * width)
			priced.activity += float64(float64(term.Coefficient) * v.relaxed)
		}
		if r.origin != ofCost && squares > 0 {
			priced.stiffness = stiffness * float64(len(r.terms)) / squares
			priced.shifted = priced.activity + r.price/priced.stiffness
		}
		for _, term := range r.terms {
			p.curvature[term.Index] += float64(priced.stiffness * float64(term.Coefficient) * float64(term.Coefficient))
		}
		p.rows = append(p.rows, priced)
		*t.work += 6 + 4*len(r.terms)
	}
	for v, curvature := range p.curvature {
		p.curvature[v] = 1 / max(curvature, 1e-200)
	}
}

// moveVariables takes the variables in a new order each time. In a fixed order, the prices may never settle.
func (p *pricer) moveVariables(t *tree) {
	work := 0
	n := len(t.variables)
	i, stride := p.rng.IntN(max(1, n)), 1+p.rng.IntN(max(1, n-1))
	for n > 0 && gcd(stride, n) != 1 {
		stride--
	}
	for range n {
		i += stride
		if i >= n {
			i -= n
		}
		v := &t.variables[i]
		slope := v.cost
		for _, e := range v.column {
			slope += float64(float64(e.Coefficient) * p.rows[e.Index].pull())
		}
		work += 6 + 3*len(v.column)/2
		value := v.relaxed - float64(slope*p.curvature[i])
		if value < 0 {
			value = 0
		} else if value > float64(v.upper) {
			value = float64(v.upper)
		}
		if step := value - v.relaxed; step != 0 {
			v.relaxed = value
			for _, e := range v.column {
				change := float64(float64(e.Coefficient) * step)
				p.rows[e.Index].shifted += change
				p.rows[e.Index].activity += change
			}
			work += 6 + 3*len(v.column)/2
		}
	}
	*t.work += work
}

func (p *pricer) movePrices(t *tree) {
	for i := range p.rows {
		if r := &p.rows[i]; r.stiffness > 0 {
			t.rows[i].price = r.pull()
			r.shifted = r.activity + t.rows[i].price/r.stiffness
		}
	}
	*t.work += 4 * len(p.rows)
}

// reduceCosts sets the reduced costs of a freshly extracted tree, and returns its Lagrangian bound.
func (t *tree) reduceCosts() (bound float64) {
	for i := range t.rows {
		if r := &t.rows[i]; r.price > 0 {
			bound -= float64(r.price * float64(r.upper))
		} else if r.price < 0 {
			bound -= float64(r.price * float64(r.lower))
		}
	}
	work := len(t.rows)
	for i := range t.variables {
		v := &t.variables[i]
		v.reduced = t.reducedCost(v)
		if v.reduced < 0 {
			bound += float64(v.reduced * float64(v.upper))
		}
		work += 2 + len(v.column)
	}
	*t.work += work
	return bound
}

func (t *tree) reducedCost(v *variable) float64 {
	reduced := v.cost
	for _, e := range v.column {
		reduced += float64(float64(e.Coefficient) * t.rows[e.Index].price)
	}
	return reduced
}

// sortByLoss lets propagation use the reduced costs.
func (t *tree) sortByLoss() {
	for i := range t.variables {
		v := &t.variables[i]
		v.loss = math.Abs(v.reduced) * float64(v.upper)
		t.byLoss = append(t.byLoss, int32(i))
	}
	t.sortBy(t.byLoss, func(v *variable) float64 { return v.loss })
}

// sortBy sorts some variables by a key, the highest first.
func (t *tree) sortBy(indexes []int32, key func(*variable) float64) {
	const workPerItem = 80
	t.keyed = t.keyed[:0]
	for _, i := range indexes {
		t.keyed = append(t.keyed, keyed{key: key(&t.variables[i]), index: i})
	}
	slices.SortFunc(t.keyed, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(b.key, a.key)
		}
		return int(a.index - b.index)
	})
	for at, k := range t.keyed {
		indexes[at] = k.index
	}
	*t.work += workPerItem * len(indexes)
}

type keyed struct {
	key   float64
	index int32
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
