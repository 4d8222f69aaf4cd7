package maxcut

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
)

// Constraints are the rules of a model that its graph holds as penalties. An
// operator that reads them can move from one feasible solution to the next.
// Treat them as read-only.
//
// They are written in bits. The bit of a vertex is 1 if it lies across the cut from the last vertex.
type Constraints struct {
	// Objective has the graph's vertices, and none of its penalties.
	Objective *Graph
	// Variables is the number of vertices, from the first on, that stand for the
	// model's variables, and for the helpers of its products. Those between them and the last vertex hold slack.
	Variables int
	// Rows must all hold in a feasible solution. They sum variables, and never slack.
	Rows []Row
	// Tightened says that the rows are slightly stricter than the model's own, so that they prove nothing about it.
	Tightened bool
	// Spellings are what [Constraints.Settle] applies, in this order.
	Spellings []Spelling
	// Integers are the digits of each variable that has more than two values, the largest first and 1 last. A row has
	// all the digits of an integer in their proportions, or none. Package integer turns the bits back into values.
	Integers []Sum
}

// Sum is a weighted sum of the bits of some vertices, each named once.
type Sum struct {
	Vertices     []int32
	Coefficients []int64
}

// At returns the sum in a cut.
func (s Sum) At(cut Sides) (sum int64) {
	zero := cut.At(cut.length - 1)
	for i, v := range s.Vertices {
		sum += s.Coefficients[i] * int64(cut.At(int(v))^zero)
	}
	return sum
}

// Bounds returns the least and the greatest value that the sum can take.
func (s Sum) Bounds() (least, greatest int64) {
	for _, a := range s.Coefficients {
		least += min(0, a)
		greatest += max(0, a)
	}
	return least, greatest
}

// Row holds if its sum is from Lower to Upper.
type Row struct {
	Sum
	Lower, Upper int64
}

// Spelling says that some bits, its digits, should add up to Constant + Of. It sets the slack of a row,
// or the helpers of a product, or picks one of the ways to write an integer in bits. Each digit in turn is 1 if it still fits.
type Spelling struct {
	Digits   Sum // with positive coefficients, the largest first
	Constant int64
	Of       Sum
}

// Settle gives a cut the slack that suits its variables best, sets the helpers of products, and spells
// each integer in one way. The solution of the model stays the same, and a feasible one pays no penalty.
// It does nothing if c is nil.
func (c *Constraints) Settle(cut Sides) {
	if c == nil {
		return
	}
	zero := cut.At(cut.length - 1)
	for _, s := range c.Spellings {
		rest := s.Constant + s.Of.At(cut)
		for i, v := range s.Digits.Vertices {
			cut.Set(int(v), zero)
			if s.Digits.Coefficients[i] <= rest {
				rest -= s.Digits.Coefficients[i]
				cut.Flip(int(v))
			}
		}
	}
}

// Violation returns the number of rows that a cut breaks, and by how much in
// all, up to [MaxTotalWeight]. Both are 0 for a feasible solution.
func (c *Constraints) Violation(cut Sides) (rows int, excess int64) {
	for i := range c.Rows {
		row := &c.Rows[i]
		if sum := row.At(cut); sum < row.Lower || sum > row.Upper {
			rows++
			excess = min(MaxTotalWeight, excess+max(row.Lower-sum, sum-row.Upper))
		}
	}
	return rows, excess
}

// Hold reports whether a cut breaks no row, which is so if c is nil. It stops at the first that is broken.
func (c *Constraints) Hold(cut Sides) bool {
	if c == nil {
		return true
	}
	for i := range c.Rows {
		if sum := c.Rows[i].At(cut); sum < c.Rows[i].Lower || sum > c.Rows[i].Upper {
			return false
		}
	}
	return true
}

// Constraints returns those behind the graph, or nil if it has none.
func (g *Graph) Constraints() *Constraints { return g.constraints }

// WithConstraints returns a graph that shares the edges of g, and has c behind it.
func (g *Graph) WithConstraints(c *Constraints) (*Graph, error) {
	if err := c.check(g.NumVertices()); err != nil {
		return nil, fmt.Errorf("the constraints do not fit the graph: %w", err)
	}
	return &Graph{edges: g.edges, constraints: c}, nil
}

func (c *Constraints) check(vertices int) error {
	if c.Objective == nil || c.Objective.NumVertices() != vertices || c.Variables < 0 || c.Variables >= vertices {
		return errors.New("the objective needs the graph's vertices, and the last of them is no variable")
	}
	for i, r := range c.Rows {
		if !r.fits(c.Variables, r.Lower, r.Upper) || r.Lower > r.Upper {
			return fmt.Errorf("row %d leaves the variables, has no room between its bounds, or exceeds 2^61", i)
		}
	}
	for i, s := range c.Spellings {
		if !s.Digits.fits(vertices-1) || !s.Of.fits(vertices-1, s.Constant) {
			return fmt.Errorf("spelling %d leaves the vertices, or exceeds 2^61", i)
		}
	}
	for i, s := range c.Integers {
		if !s.fits(c.Variables) || !s.isNumeral() {
			return fmt.Errorf("integer %d leaves the variables, or lacks digits that fall to 1", i)
		}
	}
	return nil
}

func (s Sum) isNumeral() bool {
	count := len(s.Coefficients)
	return count > 1 && s.Coefficients[count-1] == 1 && slices.IsSortedFunc(s.Coefficients, func(a, b int64) int { return cmp.Compare(b, a) })
}

// fits reports whether the sum keeps to the first vertices, and neither it nor some bounds can overflow.
func (s Sum) fits(vertices int, bounds ...int64) bool {
	tooLarge := func(n int64) bool { return n < -MaxTotalWeight || n > MaxTotalWeight }
	if len(s.Vertices) != len(s.Coefficients) || slices.ContainsFunc(bounds, tooLarge) {
		return false
	}
	var total int64
	for i, v := range s.Vertices {
		total += abs(s.Coefficients[i])
		if v < 0 || int(v) >= vertices || tooLarge(s.Coefficients[i]) || tooLarge(total) {
			return false
		}
	}
	return true
}

// WithConstraints returns p, whose objective includes penalties, with the same
// objective without them and the rules behind them. It fills in c.Objective.
func (p *Problem) WithConstraints(objective *Problem, c Constraints) (*Problem, error) {
	if p.kind == KindCut || objective.kind != p.kind || objective.Sense() != p.Sense() {
		return nil, errors.New("constraints need two QUBOs, or two Ising models, of one sense")
	}
	c.Objective = objective.graph
	g, err := p.graph.WithConstraints(&c)
	if err != nil {
		return nil, err
	}
	return &Problem{kind: p.kind, graph: g, offset: p.offset, factor: p.factor, objective: objective}, nil
}

// Objective returns the problem without its penalties, which is p itself if it has no constraints.
func (p *Problem) Objective() *Problem {
	if p.objective == nil {
		return p
	}
	return p.objective
}

var constraintsHash = NewView(func(g *Graph) string {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	fmt.Fprintln(w, g.constraints.Variables, g.constraints.Rows, g.constraints.Spellings)
	_ = w.Flush() // a hash never fails
	return fmt.Sprintf("%x", hash.Sum(nil))
})
