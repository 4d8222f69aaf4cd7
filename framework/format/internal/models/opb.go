package models

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

var (
	opbSizes = regexp.MustCompile(`^\s*\*\s*#variable=\s*(\d+)\s+#constraint=\s*(\d+)`)
	// opbStart is a first term, below any comments.
	opbStart = regexp.MustCompile(`^(\s*\*.*\n)*\s*((min|max):\s*;|((min|max):\s*)?[-+]?\s*\d+[\s*]+~?x\d+\s+(~?x\d+\s+)*([-+]\s*\d|[<>=])|(min|max):\s*[-+]?\d+\s+~?x\d)`)
)

// IsOPB reports whether a text starts as only an OPB file does.
func IsOPB(start string) bool { return opbSizes.MatchString(start) || opbStart.MatchString(start) }

// opbFile is a file of the pseudo-Boolean competitions, as it is being read.
type opbFile struct {
	algebra
	variables int
	first     int // the number of the first variable
}

// ReadOPB reads and compiles a model in the format of the pseudo-Boolean competitions.
func ReadOPB(r *codec.Reader) error {
	f := &opbFile{algebra: algebra{tokens: newTokens(r.Content, true), draft: draft{reader: r}}}
	f.first = f.firstNumber()
	f.model.Sense = maxcut.Minimize
	if err := f.readObjective(); err != nil {
		return err
	}
	if err := f.applyComments(); err != nil {
		return err
	}
	for f.kind != endOfFile {
		if err := f.readConstraint(); err != nil {
			return err
		}
	}
	if sizes := opbSizes.FindStringSubmatch(r.Content); sizes != nil {
		variables, _ := strconv.Atoi(sizes[1]) // the largest int, if it is more
		f.variables = max(f.variables, variables)
		if announced, _ := strconv.Atoi(sizes[2]); announced > len(f.lines) {
			return f.errorAt(f.line, "the file ends after %d of the %d constraints that it announces", len(f.lines), announced)
		}
	}
	if f.variables > r.Entries+codec.MaxIsolated {
		return f.errorAt(0, "of its %d variables more than the limit of %d are in no term", f.variables, codec.MaxIsolated)
	}
	for v := range f.variables {
		f.model.Binary(opbName(v + f.first))
	}
	return f.compile()
}

func opbName(number int) string { return "x" + strconv.Itoa(number) }

// firstNumber returns 0 for a file with an x0, as SCIP writes it, and otherwise 1.
func (f *opbFile) firstNumber() int {
	if !strings.Contains(f.from, "x0") {
		return 1
	}
	for ahead := f.tokens; ahead.kind != endOfFile; ahead.advance() {
		if strings.TrimPrefix(ahead.text, "~") == "x0" {
			return 0
		}
	}
	return 1
}

var scipComment = regexp.MustCompile(`(?m)^\*\s*Obj\. (scale|offset)\s*:\s*(\S+)`)

// applyComments turns the objective into scale × (sum + offset). SCIP
// writes those two in comments, since OPB only minimises sums of whole numbers.
func (f *opbFile) applyComments() error {
	content := f.reader.Content
	comments := content[:len(content)-len(newTokens(content, true).from)]
	given := map[string]maxcut.Decimal{"scale": maxcut.Int(1)}
	for _, at := range scipComment.FindAllStringSubmatchIndex(comments, -1) {
		number, err := f.parseNumber(comments[at[4]:at[5]], 1+strings.Count(comments[:at[0]], "\n"))
		if err != nil {
			return err
		}
		given[comments[at[2]:at[3]]] = number
	}
	scale, offset := given["scale"], given["offset"]
	if scale.Sign() == 0 || scale.Cmp(maxcut.Int(1)) == 0 && offset.Sign() == 0 {
		return nil
	}

	objective := &f.model.Objective
	objective.Constant = objective.Constant.Add(offset).Mul(scale)
	for i, t := range objective.Terms {
		objective.Terms[i].Coefficient = t.Coefficient.Mul(scale)
	}
	for i, p := range objective.Products {
		objective.Products[i].Coefficient = p.Coefficient.Mul(scale)
	}
	for i, m := range objective.Monomials {
		objective.Monomials[i].Coefficient = m.Coefficient.Mul(scale)
	}
	if scale.Sign()*f.model.Sense.Sign() > 0 {
		f.model.Sense = maxcut.Maximize
	} else {
		f.model.Sense = maxcut.Minimize
	}
	f.reader.Warn("took the objective's scale, %v, and its offset, %v, from the comments in which SCIP writes them", scale, offset)
	return nil
}

func (f *opbFile) readObjective() error {
	line := f.line
	label := f.label()
	switch strings.ToLower(label) {
	case "":
		return nil
	case "max":
		f.model.Sense = maxcut.Maximize
	case "min":
	default:
		return f.errorAt(line, "an OPB file starts with min: or a constraint, and cutwork does not take %s", scan.Excerpt(label+":"))
	}
	if err := f.readSum(&f.model.Objective); err != nil {
		return err
	}
	if !f.accept(";") {
		return f.expected("a term or ;")
	}
	return nil
}

func (f *opbFile) readConstraint() error {
	var sum model.Objective
	line := f.line
	name := constraintName("", line)
	if err := f.readSum(&sum); err != nil {
		return err
	}
	if f.kind != relationToken {
		return f.expected("a term, >=, <= or =")
	}
	relation := f.relation()
	if f.text == "<" || f.text == ">" {
		return f.expected(">=, <= or =")
	}
	f.advance()
	sign, _ := f.sign()
	bound, err := f.number()
	if err != nil {
		return err
	}
	if !f.accept(";") {
		return f.expected("; after the bound")
	}
	c := constraintOf(name, sum)
	c.Relation = relation
	c.Bound = bound.Mul(sign).Sub(sum.Constant)
	f.require(c, line)
	return nil
}

func (f *opbFile) readSum(sum *model.Objective) error {
	var factors []model.Factor
	for f.kind == numberToken || f.is("+") || f.is("-") {
		sign, _ := f.sign()
		c, err := f.number()
		if err != nil {
			return err
		}
		factors = factors[:0]
		for f.accept("*") || f.kind == nameToken {
			factor, err := f.literal()
			if err != nil {
				return err
			}
			factors = append(factors, factor)
		}
		if len(factors) > 2 {
			sum.Monomials = append(sum.Monomials, model.Monomial{Factors: slices.Clone(factors), Coefficient: c.Mul(sign)})
		} else {
			multiplyOut(sum, c.Mul(sign), factors)
		}
	}
	return nil
}

// multiplyOut adds a multiple of a product of at most two literals to a sum.
func multiplyOut(sum *model.Objective, c maxcut.Decimal, factors []model.Factor) {
	// Each literal is constant + slope × its variable, and a missing one is 1.
	constants := [2]maxcut.Decimal{maxcut.Int(1), maxcut.Int(1)}
	var slopes [2]maxcut.Decimal
	for i, factor := range factors {
		constants[i], slopes[i] = maxcut.Int(0), maxcut.Int(1)
		if factor.Negated {
			constants[i], slopes[i] = maxcut.Int(1), maxcut.Int(-1)
		}
	}
	sum.Constant = sum.Constant.Add(c.Mul(constants[0]).Mul(constants[1]))
	for i, factor := range factors {
		if t := factor.Var.Times(c.Mul(slopes[i]).Mul(constants[1-i])); t.Coefficient.Sign() != 0 {
			sum.Terms = append(sum.Terms, t)
		}
	}
	if len(factors) == 2 {
		sum.Products = append(sum.Products, model.Product{First: factors[0].Var, Second: factors[1].Var, Coefficient: c.Mul(slopes[0]).Mul(slopes[1])})
	}
}

func (f *opbFile) literal() (model.Factor, error) {
	name, negated := strings.CutPrefix(f.text, "~")
	index, ok := scan.PlainInteger(strings.TrimPrefix(name, "x"))
	if !ok || f.kind != nameToken || name[0] != 'x' || index < int64(f.first) || index >= maxcut.MaxVertices {
		return model.Factor{}, f.expected("a variable such as x1")
	}
	v := int(index) - f.first
	f.variables = max(f.variables, v+1)
	f.advance()
	return model.Factor{Var: model.Var(v), Negated: negated}, f.countTerm(f.line)
}

// WriteOPB writes a QUBO, whose coefficients must be whole.
func WriteOPB(w *codec.Writer) error {
	sizes := []any{"* #variable=", w.Variables, "#constraint= 0"}
	if _, pairs := w.LinearAndPairs(); len(pairs) > 0 {
		sizes = append(sizes, "#product=", len(pairs), "sizeproduct=", 2*len(pairs))
	}
	w.Line(sizes...)
	fmt.Fprint(w.Out, "min:")
	for _, t := range w.Terms {
		if t.Coefficient.Exponent() < 0 {
			return fmt.Errorf("the opb format holds only whole coefficients, and not %v; write lp instead", t.Coefficient)
		}
		lead := " +"
		if t.Coefficient.Sign() < 0 {
			lead = " " // the number has its own sign
		}
		fmt.Fprint(w.Out, lead, codec.WithoutExponent(t.Coefficient), " ", opbName(t.I+1))
		if t.I != t.J {
			fmt.Fprint(w.Out, " ", opbName(t.J+1))
		}
	}
	w.Line(" ;")
	return nil
}
