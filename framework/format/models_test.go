package format_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

// spell writes a model out as "min 7 -1x 2x*y; c: 1x 1y <= 1; x 0..1 y 0..5".
func spell(m *model.Model) string {
	name := func(v model.Var) string { return m.Variables[v].Name }
	terms := func(terms []model.Term) (text string) {
		for _, t := range terms {
			text += fmt.Sprintf(" %v%s", t.Coefficient, name(t.Var))
		}
		return text
	}
	text := fmt.Sprintf("%s %v%s", m.Sense, m.Objective.Constant, terms(m.Objective.Terms))
	for _, p := range m.Objective.Products {
		text += fmt.Sprintf(" %v%s*%s", p.Coefficient, name(p.First), name(p.Second))
	}
	monomials := func(monomials []model.Monomial) (text string) {
		for _, monomial := range monomials {
			var factors []string
			for _, f := range monomial.Factors {
				factors = append(factors, map[bool]string{true: "~"}[f.Negated]+name(f.Var))
			}
			text += fmt.Sprintf(" %v%s", monomial.Coefficient, strings.Join(factors, "*"))
		}
		return text
	}
	text += monomials(m.Objective.Monomials)
	for _, c := range m.Constraints {
		text += fmt.Sprintf("; %s:%s %s %v", c.Name, terms(c.Terms)+monomials(c.Monomials), c.Relation, c.Bound)
	}
	text += ";"
	for _, v := range m.Variables {
		bounds := map[int]string{v.Lower: v.Text(v.Lower)}
		bounds[v.Upper], bounds[model.Unbounded], bounds[-model.Unbounded] = v.Text(v.Upper), "inf", "-inf"
		text += fmt.Sprintf(" %s%s %s..%s", map[bool]string{true: "real "}[v.Continuous], v.Name, bounds[v.Lower], bounds[v.Upper])
	}
	return text
}

const binaryXY = "\nBinary\nx y\nEnd"

var models = map[string]string{
	"Minimize\nobj: -1e+00 x - 2.5E-1 y + [ 4e0 x * y ] / 2 + 7" + binaryXY:                 "min 7 -1x -0.25y 2x*y; x 0..1 y 0..1",
	"\\ note\nMAXIMISE 3x-2y-[x^2+y ^ 2-6x*y]/2\nSUCH THAT\nx+y=<1 \\ why" + binaryXY:       "max 0 3x -2y -0.5x*x -0.5y*y 3x*y; line 4: 1x 1y <= 1; x 0..1 y 0..1",
	"min\nobj:\n+2 x\n\ns.t.\n\nc_u_c(1)_:\n+1 x\n+1 y\n> -2\n\nbinary\n x\n y\nend":        "min 0 2x; c_u_c(1)_: 1x 1y >= -2; x 0..1 y 0..1",
	"Subject To\n 1-a: x + 3 + x = 5\n <= 9\n end: -1 <= x - y <= 0\n c: 1 >= y" + binaryXY: "min 0; 1-a: 1x 1x = 2; line 3: <= 9; end: 1x -1y >= -1; end: 1x -1y <= 0; c: 1y <= 1; x 0..1 y 0..1",
	"Maximize\n 2 x[-1,a] + e1 + 2e1 p$A#1@f\nBinaries\nx[-1,a] e1 p$A#1@f\nEnd":            "max 0 2x[-1,a] 1e1 20p$A#1@f; x[-1,a] 0..1 e1 0..1 p$A#1@f 0..1",
	"Minimize\n [ x[1] * x[2]]/2\nst\n c: x[1] <= inf\nbin\n x[1] x[2]\nsemi\nEnd":          "min 0 0.5x[1]*x[2]; x[1] 0..1 x[2] 0..1",
	"Minimize\n a + b + c + d + e\nBounds\n -2.5 <= a <= 3.9\n b <= 1e3\n c = -4\n 7 >= d\n d >= 7\n e free\nGenerals\n a b d\nBinary\n e\nEnd": "min 0 1a 1b 1c 1d 1e; " +
		"a -2..3 b 0..1000 c -4..-4 d 7..7 e 0..1",
	"Minimize\n bin + end\nSubject To\nBinaries\nbin\nend\nEnd":                                                      "min 0 1bin 1end; bin 0..1 end 0..1",
	"Minimize\nOBJ: __dummy\nSubject To\n_C1: x + y >= 1\nBounds\n __dummy = 0" + binaryXY:                           "min 0; _C1: 1x 1y >= 1; x 0..1 y 0..1",
	"min\nobj: +5 ONE_VAR_CONSTANT +1 x + [ 2 x * y ] / 2\ns.t.\nc_e_ONE: ONE_VAR_CONSTANT = 1.0" + binaryXY:         "min 5 1x 1x*y; c_e_ONE: = 0; x 0..1 y 0..1",
	"Minimize\n x + 3 Constant\nSubject To\n r: x + y - ~r_1 = 1\nBounds\n 0 <= ~r_1 <= 4\n Constant = 1" + binaryXY: "min 3 1x; r: 1x 1y >= 1; r: 1x 1y <= 5; x 0..1 y 0..1",
	"Maximize\n o: + 2 x + y\n\\* constant term = -7.5 *\\\n\nSubject To" + binaryXY:                                 "max -7.5 2x 1y; x 0..1 y 0..1",
	"Maximize\n o: x + y + 7\n\\* constant term = 7 *\\" + binaryXY:                                                  "max 7 1x 1y; x 0..1 y 0..1",
	"Minimize\n x\nSubject To\nLazy Constraints 2\n x + y <= 1" + binaryXY:                                           "min 0 1x; line 5: 1x 1y <= 1; x 0..1 y 0..1",
	"Minimize\n [ 4 x * y * x + y ^ 3 ] / 2\nst\n area: x + [ x * y ] >= 1" + binaryXY:                               "min 0 2x*y*x 0.5y*y*y; area: 1x 1x*y >= 1; x 0..1 y 0..1",
	"Minimize\n x + n + z\nBounds\n 0.5 <= z <= 1.25\nGeneral\n n" + binaryXY:                                        "min 0 1x 1n 1z; x 0..1 n 0..inf real z 0.5..1.25 y 0..1",
	"Maximize\n n\nBounds\n 1.00000000001 <= n <= 2.99999999999\nGeneral\n n\nEnd":                                   "max 0 1n; n 1..3",
	"Maximize\n n\nBounds\n 1.001 <= n <= 2.999\nGeneral\n n\nEnd":                                                   "max 0 1n; n 2..2",
	"Minimize\n Constant\nst\n r: 0 <= [ x * y ] <= 1\nBounds\n Constant = 1" + binaryXY:                             "min 1; r: 1x*y >= 0; r: 1x*y <= 1; x 0..1 y 0..1",

	"min: +2 x1 ~x2 x3;\n+1 x1 ~x2 >= 1;":                                              "min 0 2x1*~x2*x3; line 2: 1x1 -1x1*x2 >= 1; x1 0..1 x2 0..1 x3 0..1",
	"* #variable= 3 #constraint= 1\n* note\nmin: +3 x2 x1 -1 x1 ;\n+1 x1 +2 ~x2 >= 1;": "min 0 -1x1 3x2*x1; line 4: 1x1 -2x2 >= -1; x1 0..1 x2 0..1 x3 0..1",
	"min: 5 ~x1 ~x2;":             "min 5 -5x1 -5x2 5x1*x2; x1 0..1 x2 0..1",
	"* note\n-1 x1\n+1*x2 = +0 ;": "min 0; line 2: -1x1 1x2 = 0; x1 0..1 x2 0..1",
}

func TestModels(t *testing.T) {
	for content, want := range models {
		in, err := format.Read(strings.NewReader(content), "f", format.Options{})
		if err != nil {
			t.Errorf("%q: %v", content, err)
		} else if got := spell(in.Compiled.Model); got != want || in.Kind() != model.Kind || len(in.Labels) != in.NumVariables() {
			t.Errorf("%q:\n got %s\nwant %s", content, got, want)
		}
	}
}

var badModels = map[string]string{
	"Maximize\n x\n + z\nst\n c: 3 z - x <= 1" + binaryXY:                      `f:3: the variable "z" is continuous, and cutwork cannot show that whole steps would lose nothing: the constraint "c" can give it`,
	"Maximize\n u + z\nst\n c: 2 u + z <= 1\nEnd":                              `f:2: the variable "z" is continuous`,
	"Minimize\n [ x * z ]" + binaryXY:                                          `f:2: the variable "z" is continuous`,
	"Maximize\n x + n\nGeneral\n n" + binaryXY:                                 `f:4: the variable "n" is unbounded`,
	"Minimize\n [ x ^ 99999 ]" + binaryXY:                                      `f:2: expected a power from 1 to 64, and found "99999"`,
	"Minimize\n [ x ]" + binaryXY:                                              `f:2: expected * and a variable, or ^ 2`,
	"Minimize\n x\nst\n\n c: 1e20 x - 1e20 y + z = 0\nBinary\nx y z\nEnd":      `f:5: the constraint "c": its coefficients span more than 18 digits`,
	"Minimize\n n\nBounds\n -1e30 <= n <= 5\nGeneral\n n\nEnd":                 `f:6: the variable "n" is unbounded`,
	"Minimize\n n\nBounds\n 0.2 <= n <= 0.8\nGeneral\n n\nEnd":                 `f:6: the bounds of the variable "n" leave it no whole value`,
	"Minimize\n x\nSubject To\n if: x = 1 -> y <= 0" + binaryXY:                `f:4: the constraint "if" is an indicator`,
	"Minimize\n x\nSubject To\n c: x <= 2 y" + binaryXY:                        `f:4: the constraint "c" must end with its number, and goes on with "y"`,
	"Minimize\n x\nSubject To\n c: x <= y" + binaryXY:                          `f:4: expected a number, and found "y"`,
	"Minimize\n x\nSubject To\n c: x y <= 1" + binaryXY:                        `f:4: expected + or - and a term, or <=, >= or = and a number, and found "y"`,
	"Minimize\n x\nSubject To\n c: x >= inf" + binaryXY:                        `f:4: no sum of the constraint "c"`,
	"Minimize\n 2 x * y" + binaryXY:                                            `f:2: the product with "x" must stand in square brackets`,
	"Minimize\n [ x * y ] / 4" + binaryXY:                                      `f:2: expected 2 after ] /`,
	"Minimize\n 1,5 x" + binaryXY:                                              `f:2: expected + or - and a term`,
	"Minimize\n 1e999 x" + binaryXY:                                            `f:2: "1e999" is not a finite number`,
	"Minimize\n x\nMaximize\n y" + binaryXY:                                    `f:3: a model has one objective`,
	"Minimize\n x\nSOS\n s1: S1:: x:1 y:2" + binaryXY:                          `f:4: cutwork cannot solve what stands under SOS, such as "s1"`,
	"Minimize\n x\nSemi-Continuous\n y" + binaryXY:                             `f:4: cutwork cannot solve what stands under Semi-Continuous, such as "y"`,
	"Minimize\n x\nBinary\n x":                                                 `f:4: the file stops before its End`,
	"Minimize\n x" + binaryXY + "\nMinimize":                                   `f:6: expected nothing after End`,
	"min\n x + gen\nbin\n x\ngen\n gen\nend":                                   `f:5: "gen" is both a variable and the heading`,
	"Minimize\n x\nst\n c: x + y - Rgc = 1\nBounds\n 3 <= Rgc <= 0" + binaryXY: `f:4: the bounds of the variable "Rgc" leave it no value`,
	"max\n x + gen\nbounds\n gen <= 0.5\nbin\n x\ngen\n y\nend":                `f:7: "gen" is both a variable and the heading`,
	"Maximize\n 3 New-York\nBinary\n New-York\nEnd":                            `f:4: expected a variable, and found "-"; if "New-York" is a name, it holds a "-"`,
	"Maximize\n 3 x\nst\n c: x + a:b <= 1\nBinary\n x a:b\nEnd":                `f:4: expected + or - and a term, or <=, >= or = and a number, and found ":"; if "a:b" is a name`,
	"Minimize\n 5\nEnd":                                                        `f: the model has no variables`,
	"/* note */\nmax: 3x + 2y;\nint x;":                                        `f: this is in the lp_solve format`,

	"min: +1 x1;\n+1 x1 >= 1":                          `f:2: expected ; after the bound, and found the end of the file`,
	"* #variable= 1 #constraint= 2\n+1 x1 >= 1;":       `f:2: the file ends after 1 of the 2 constraints`,
	"* #variable= 99999999 #constraint= 0\nmin: 1 x1;": `f: of its 99999999 variables more than the limit`,
}

func TestModelsThatAreRefused(t *testing.T) {
	for content, want := range badModels {
		if _, err := format.Read(strings.NewReader(content), "f", format.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}

func TestAColonAfterAHeadingIsNamed(t *testing.T) {
	if _, err := read("f.lp", "Minimize: / x"+binaryXY, format.Options{}); err == nil || !strings.Contains(err.Error(), `"Minimize" has no colon`) {
		t.Errorf("got %v", err)
	}
}

func TestTheQUBOOfAModelHasItsOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for tried := 0; tried < 60; {
		m := modeltest.Model(rng, 1+rng.IntN(5))
		compiled, err := m.Compile(model.Options{Whole: true})
		truth := modeltest.Solutions(m)
		if err != nil || len(truth) == 0 || compiled.Problem.NumVariables() > 12 {
			continue
		}
		var file strings.Builder
		name := []string{"lp", "bqm", "qs"}[tried%3]
		if _, err := format.Write(&file, format.FromModel("m", compiled), name); err != nil {
			t.Fatal(err)
		}
		back, err := format.Read(strings.NewReader(file.String()), "copy", format.Options{})
		if err != nil {
			t.Fatalf("%v\n%s", err, &file)
		}
		best, _ := maxcuttest.Optima(back.Graph())
		if got := back.ValueOf(best).Float64() * float64(-m.Sense.Sign()); got != truth[0].Objective {
			t.Fatalf("%s as %s has the optimum %v, not %v", spell(m), name, got, truth[0].Objective)
		}
		tried++
	}
}

func TestSolutionsOfAModel(t *testing.T) {
	in := instanceOf(t, "Maximize / n + x / st / cap: n + 2 x <= 3 / Bounds / -5 <= n <= 9 / General / n / Binary / x / End")
	for content, want := range map[string]string{
		"-4 1":                    "{[-4 1] -3 []} <nil>",
		"label,value\nx,0\nn,3.0": "{[3 0] 3 []} <nil>",
		"# Objective\nn 9\nx 1":   `{[9 1] 10 ["cap" is 11 and must be <= 3]} <nil>`,
		`{"assignment": [2, 1], "feasible": true}`:  `it claims to be feasible, but "cap" is 4 and must be <= 3`,
		`{"assignment": [1, 1], "feasible": false}`: "it claims to break a constraint",
		`{"assignment": [1.5, 1]}`:                  `f: the value of "n" is a whole number, not 1.5`,
		"x,1\nn,10":                                 `f:2: "n" is from -5 to 9, and cannot be 10`,
		"x,0.5\nn,1":                                `f:1: the value of "x" is a whole number, not 0.5`,
	} {
		claim, err := format.ReadSolution(strings.NewReader(content), "f", in)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(claim.Check(in))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestFilesOfFixedValues(t *testing.T) {
	for content, want := range map[string]string{
		"# why\nx[1,2] = 1\na=b=-3 # and why": "map[a=b:-3 x[1,2]:1]",
		"label,value\n'=x,1\n\"a, b\",0":      "map[=x:1 a, b:0]",
		"x 1\ny 2.0":                          "map[x:1 y:2]",
		"":                                    "f: the file fixes nothing",
		"# x=1":                               "f: the file fixes nothing",
		"name,value\nx,about 1\ny,1":          `f:2: the value of "x" must be a whole number`,
		"name,value\nx,\ny,1":                 `f:2: expected a name and a value, and found "x"`,
		"x,TRUE\ny,1":                         `f:1: the value of "x" must be a whole number, not "TRUE"`,
		"x=1\ny":                              `f:2: expected NAME=VALUE, and found "y"`,
		"x=1\nx=0":                            `f:2: "x" cannot be both 1 and 0`,
		"x,1\ny,half":                         `f:2: the value of "y" must be a whole number, not "half"`,
		"name,value":                          "f: no row of it is a name and a whole number",
	} {
		path, fixed := filepath.Join(t.TempDir(), "f"), format.Fixed{}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		err := fixed.ReadFile(path)
		if got := fmt.Sprint(err, fixed); !strings.Contains(got, want) || (err == nil) != strings.HasPrefix(want, "map") {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

// FuzzReadModel holds a model that is read to its own graph.
func FuzzReadModel(f *testing.F) {
	for _, contents := range []map[string]string{models, badModels} {
		for content := range contents {
			f.Add(content, strings.HasSuffix(content, ";"))
		}
	}
	f.Fuzz(func(t *testing.T, content string, isOPB bool) {
		in, err := format.Read(strings.NewReader(content), "f", format.Options{Format: map[bool]string{false: "lp", true: "opb"}[isOPB]})
		if err != nil {
			wantLocated(t, err, content)
			return
		}
		wantOwnGraph(t, in)
	})
}

func wantOwnGraph(t *testing.T, in *format.Instance) {
	t.Helper()
	cut := maxcuttest.Solution(rand.New(rand.NewPCG(1, 1)), in.Graph()).Sides()
	in.Graph().Constraints().Settle(cut)
	answer := in.Decode(cut)
	again := in.Encode(answer.Values)
	isReal := slices.ContainsFunc(in.Compiled.Model.Variables, func(v model.Variable) bool { return v.Continuous }) // its last digit may be rounded
	if !slices.Equal(in.Decode(again).Values, answer.Values) || !isReal && in.Objective().Value(in.Assignment(again)).Cmp(answer.Objective) != 0 {
		t.Errorf("%+v does not come back", answer)
	}
	if len(in.Warnings) == 0 && in.Graph().Constraints().Hold(cut) != answer.Feasible() {
		t.Errorf("%+v is misjudged", answer)
	}
}

func BenchmarkReadLP(b *testing.B) {
	for _, terms := range []int{100_000, 1_000_000} {
		var text strings.Builder
		rng, n := rand.New(rand.NewPCG(1, 1)), terms/20
		text.WriteString("Minimize\n obj: [\n")
		for range terms / 2 {
			fmt.Fprintf(&text, " + %d x%d * x%d\n", rng.IntN(100), rng.IntN(n), rng.IntN(n))
		}
		text.WriteString("] / 2\nSubject To\n")
		for range terms / 8 {
			fmt.Fprintf(&text, " x%d + 2 x%d + 3 x%d - x%d <= 3\n", rng.IntN(n), rng.IntN(n), rng.IntN(n), rng.IntN(n))
		}
		text.WriteString("Binary\n")
		for v := range n {
			fmt.Fprintf(&text, " x%d\n", v)
		}
		text.WriteString("End\n")
		b.Run(fmt.Sprint(terms), func(b *testing.B) {
			for b.Loop() {
				if _, err := format.Read(strings.NewReader(text.String()), "f", format.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
