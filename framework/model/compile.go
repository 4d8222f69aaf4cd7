package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/memory"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Options say how to compile a model. The zero value chooses everything.
type Options struct {
	// Fixed gives some variables their values, by name.
	Fixed map[string]int
	// Penalty, unless it is 0, is the weight of every row, which is the cost of its smallest possible violation.
	Penalty maxcut.Decimal
	// Whole keeps every penalty in full, however many terms and digits that takes.
	// It is for a QUBO that must stand alone, as for another solver.
	Whole bool
	// Tolerance, if not nil, is by how much every constraint may miss its bound.
	// Otherwise only a constraint with a rounded number may, by at most 1e-6. That is
	// a number which is not whole, and has nine or more significant digits.
	Tolerance *maxcut.Decimal
	// AsWritten keeps every bound that the model declares, and shows operators no integers. With
	// a tolerance of 0, that gives the graph on which the checkpoints of schemas 1 and 2 were made.
	AsWritten bool
}

// Compiled is a model and the problem that stands for it. Neither may change afterwards.
type Compiled struct {
	// Model is the model, or a copy of it in which the continuous variables have the decimals that they need.
	Model *Model
	// Options are those with which it was compiled.
	Options Options
	// Problem is a QUBO of the variables' bits, the helpers of any products and then any slack, with the constraints as penalties.
	Problem *maxcut.Problem
	// Infeasible says why the model has no solution, where compiling has proven that. Otherwise it is empty.
	Infeasible string
	// Warnings tell of anything that the search sees only roughly. Show them to the user.
	Warnings []string
	// Tolerance is the most by which any constraint may miss its bound.
	Tolerance maxcut.Decimal
	// Narrowed says that Problem holds an optimum, but perhaps not every feasible solution.
	Narrowed bool

	tolerances  []maxcut.Decimal // of each constraint
	definitions []definition
	helpers     int // the number of such bits
	encoding    encoding
	penalties   []penalty
}

// ConstraintError is a constraint that cannot be compiled.
type ConstraintError struct {
	Index int // in [Model.Constraints]
	Name  string
	Err   error
}

func (e *ConstraintError) Error() string { return fmt.Sprintf("the constraint %q: %v", e.Name, e.Err) }

// VariableError is a variable that cannot be compiled.
type VariableError struct {
	Var  Var
	Name string
	Err  error
}

func (e *VariableError) Error() string { return fmt.Sprintf("the variable %q %v", e.Name, e.Err) }

// Compile returns the model as a problem for the engine.
func (m *Model) Compile(options Options) (*Compiled, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	if options.Penalty.Sign() < 0 {
		return nil, errors.New("a penalty must be positive")
	}
	if options.Tolerance != nil && options.Tolerance.Sign() < 0 {
		return nil, errors.New("a tolerance must not be negative")
	}
	c := &Compiled{Options: options, tolerances: m.tolerances(options.Tolerance)}
	if options.Tolerance != nil {
		c.Tolerance = *options.Tolerance
	} else if len(c.tolerances) > 0 {
		c.Tolerance = slices.MaxFunc(c.tolerances, maxcut.Decimal.Cmp)
	}
	whole, err := c.presolve(m)
	if err != nil {
		return nil, err
	}
	c.encoding = newEncoding(whole.Variables)
	if err := c.checkMemory(0); err != nil {
		return nil, err
	}

	set := newRowSet(c.encoding, options.Whole || options.AsWritten)
	objective, err := set.addModel(whole, c.tolerances)
	if err != nil {
		return nil, err
	}
	c.helpers = int(set.helpers.count)
	bounds := objective.bounds(m.Sense)
	c.choosePenalties(set.rows, bounds, options)
	if err := c.build(objective, c.constraintsOf(set)); err != nil {
		return nil, err
	}
	c.warnOfRounding(bounds)
	return c, nil
}

func (c *Compiled) constraintsOf(set *rowSet) maxcut.Constraints {
	constraints := maxcut.Constraints{
		Variables: c.encoding.bits() + c.helpers,
		Spellings: append(c.encoding.spellings(), set.helpers.spellings...),
		Rows:      make([]maxcut.Row, len(set.rows)),
	}
	for i, r := range set.rows {
		constraints.Rows[i] = r.Row
	}
	if !set.bitwise {
		constraints.Integers = c.encoding.integers()
	}
	constraints.Tightened = len(set.rounded) > 0
	c.warn(set.rounded, "spans more than 18 digits, so the search holds it slightly stricter than it is")
	if len(set.impossible) == 0 && c.Infeasible == "" {
		return constraints
	}
	constraints.Rows = append(constraints.Rows, maxcut.Row{Lower: 1, Upper: 1}) // an empty sum, so the search finds nothing feasible
	// A conflict proves nothing once an earlier row has been made stricter.
	if c.Infeasible == "" && (len(set.rounded) == 0 || set.impossible[0] < set.rounded[0]) {
		c.blame(set.impossible[0])
	}
	return constraints
}

// blame notes the constraint at which the model has turned out to be infeasible.
func (c *Compiled) blame(constraint int) {
	given := "the bounds"
	if len(c.Options.Fixed) > 0 {
		given = "the fixed values, the bounds"
	}
	c.Infeasible = fmt.Sprintf("the constraint %q cannot hold together with %s and the other constraints", c.nameOf(constraint), given)
}

func (c *Compiled) nameOf(constraint int) string {
	if constraint == ofObjective {
		return "objective"
	}
	return c.Model.Constraints[constraint].Name
}

// choosePenalties weighs the rows. Unless the QUBO must be whole, it then drops
// the penalties that have too many terms, and coarsens those that need too many digits.
func (c *Compiled) choosePenalties(rows []row, bounds objectiveBounds, options Options) {
	c.penalties = weighRows(rows, bounds)
	terms := 0
	for i, p := range c.penalties {
		terms += len(p.Vertices)
		if options.Penalty.Sign() > 0 {
			c.penalties[i].weight = options.Penalty
		}
	}
	if options.Whole {
		return
	}

	const spareTerms = 2_000_000 // that the penalties may have beyond twice the rows' own
	var dropped []penalty
	c.penalties, dropped = limitPairs(c.penalties, spareTerms+2*terms)
	var tooLong, coarse []int
	for _, p := range dropped {
		tooLong = append(tooLong, p.constraint)
	}
	for i := range c.penalties {
		share := maxcut.MaxTotalWeight * bounds.resolution() / float64(len(c.penalties))
		changed := c.penalties[i].coarsen(share)
		if changed {
			coarse = append(coarse, c.penalties[i].constraint)
		}
	}
	const consequence = "; only operators that read the constraints, as the default pipeline's do, will keep to it exactly"
	c.warn(tooLong, "would make the graph too large, and has no penalty in it"+consequence)
	c.warn(coarse, "has coefficients whose penalty would drown the objective, so the graph holds it roughly"+consequence)
}

// build gives each penalty its slack bits, and sets the problem.
func (c *Compiled) build(objective *qubo, constraints maxcut.Constraints) error {
	bits := constraints.Variables
	pairs := 0
	for i := range c.penalties {
		p := &c.penalties[i]
		p.slack.Coefficients = p.slackDigits()
		pairs += p.pairs()
		for range p.slack.Coefficients {
			p.slack.Vertices = append(p.slack.Vertices, int32(bits))
			bits++
		}
		if len(p.slack.Vertices) > 0 {
			constraints.Spellings = append(constraints.Spellings, p.spelling())
		}
	}
	if bits == 0 { // a problem needs a variable, and this one is always 0
		bits = 1
		onlyBit := maxcut.Sum{Vertices: []int32{0}, Coefficients: []int64{1}}
		constraints.Spellings = []maxcut.Spelling{{Digits: onlyBit}}
	}
	if err := c.checkMemory(pairs); err != nil {
		return err
	}

	plain, err := objective.build(c.Model.Sense, bits, nil)
	c.Problem = plain
	if err != nil || len(constraints.Rows)+len(constraints.Spellings)+len(constraints.Integers) == 0 {
		return err
	}
	if len(c.penalties) > 0 {
		c.Problem, err = objective.build(c.Model.Sense, bits, c.penalties)
		if err != nil {
			return fmt.Errorf("the penalties are too large: %w", err)
		}
	}
	c.Problem, err = c.Problem.WithConstraints(plain, constraints)
	return err
}

const bytesPerTerm = 110

// checkMemory returns an error if the QUBO would not fit in memory. To the pairs
// of the penalties it adds those that the products of integers expand into.
func (c *Compiled) checkMemory(pairs int) error {
	for _, p := range c.Model.Objective.Products {
		pairs += c.encoding.width(p.First) * c.encoding.width(p.Second)
	}
	return memory.Check(fmt.Sprintf("the QUBO of this model, with %d terms,", pairs), bytesPerTerm*float64(pairs+c.encoding.bits()))
}

func (c *Compiled) warnOfRounding(bounds objectiveBounds) {
	const tolerated = 100 // times the resolution, which is a tenth of an average coefficient
	objective := c.Problem.Objective()
	unit := c.Problem.Unit().Float64()
	if objective.Graph().Rounded() {
		c.Warnings = append(c.Warnings, fmt.Sprintf("the objective spans too many digits for 64 bits, so the search rounds it "+
			"to multiples of %.3g; the reported value is exact", objective.Unit().Float64()))
	} else if c.Problem.Graph().Rounded() && unit > math.Min(bounds.resolution()*tolerated, bounds.least.Float64()) {
		c.Warnings = append(c.Warnings, fmt.Sprintf("beside the penalties, the graph holds the objective only in multiples of %.3g; "+
			"solutions are still judged exactly, and a lower penalty would keep more digits", unit))
	}
}

// warn adds a warning that names the first of some constraints, and counts the others.
func (c *Compiled) warn(constraints []int, what string) {
	slices.Sort(constraints)
	if len(constraints) == 0 {
		return
	}
	warning := fmt.Sprintf("the constraint %q %s", c.nameOf(constraints[0]), what)
	if others := len(slices.Compact(constraints)) - 1; others > 0 {
		warning += fmt.Sprintf(" (the same goes for %d more)", others)
	}
	c.Warnings = append(c.Warnings, warning)
}
