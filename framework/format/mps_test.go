package format_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

const (
	mpsRows    = "NAME test\nROWS\n N cost\n L c\n"
	mpsColumns = "COLUMNS\n M 'MARKER' 'INTORG'\n x cost 2 c 1\n y c 1\n M 'MARKER' 'INTEND'\n"
	mpsHead    = mpsRows + mpsColumns + "RHS\n B c 1\n"
	mpsBody    = "c: 1x 1y <= 1; x 0..1 y 0..1"
)

var mpsModels = map[string]string{
	mpsHead + "ENDATA":                                                                                           "min 0 2x; " + mpsBody,
	"*SENSE:Maximize\n" + mpsHead + "ENDATA":                                                                     "max 0 2x; " + mpsBody,
	"OBJSENSE MAXIMIZE\n" + mpsHead[len("NAME test\n"):] + "ENDATA":                                              "max 0 2x; " + mpsBody,
	"NAME\nOBJSENSE\nMAX\n" + mpsHead[len("NAME test\n"):] + "ENDATA":                                            "max 0 2x; " + mpsBody,
	mpsRows + mpsColumns + "RHS\n c 1 cost 7.5\nENDATA":                                                          "min -7.5 2x; " + mpsBody,
	mpsHead + "RANGES\n R c -3\nENDATA":                                                                          "min 0 2x; c: 1x 1y <= 1; c: 1x 1y >= -2; x 0..1 y 0..1",
	strings.Replace(mpsHead, "L c", "G c", 1) + "RANGES\n c -3\nBOUNDS\n BV x\n BV y 1\nENDATA":                  "min 0 2x; c: 1x 1y >= 1; c: 1x 1y <= 4; x 0..1 y 0..1",
	strings.Replace(mpsHead, "L c", "E c", 1) + "RANGES\n R c 3\nENDATA":                                         "min 0 2x; c: 1x 1y >= 1; c: 1x 1y <= 4; x 0..1 y 0..1",
	strings.Replace(mpsHead, "L c", "E c", 1) + "RANGES\n R c -3\nENDATA":                                        "min 0 2x; c: 1x 1y <= 1; c: 1x 1y >= -2; x 0..1 y 0..1",
	mpsHead + "BOUNDS\n LO B x -2\n UP B y 1e30\nENDATA":                                                         "min 0 2x; c: 1x 1y <= 1; x -2..inf y 0..inf",
	mpsHead + "BOUNDS\n FX x 1\n MI y\n UP y -3\nENDATA":                                                         "min 0 2x; c: 1x 1y <= 1; x 1..1 y -inf..-3",
	mpsHead + "QUADOBJ\n x x 4\n x y 3\nENDATA":                                                                  "min 0 2x 2x*x 3x*y; " + mpsBody,
	mpsHead + "QMATRIX\n x x 4\n x y 3\n y x 3\nENDATA":                                                          "min 0 2x 2x*x 1.5x*y 1.5y*x; " + mpsBody,
	mpsRows + " L *d\nCOLUMNS\n * the only one\n * c 1 *d 1\nRHS\n *d 4\nBOUNDS\n BV *\nQUADOBJ\n * * 6\nENDATA": "min 0 3***; c: 1* <= 0; *d: 1* <= 4; * 0..1",
	mpsHead + "QCMATRIX c\n x y 3\n y x 3\nENDATA":                                                               "min 0 2x; c: 1x 1y 3x*y 3y*x <= 1; x 0..1 y 0..1",
	mpsRows + mpsColumns + " z cost 1 c -1\n w cost 0 $ empty column\nENDATA":                                    "min 0 2x 1z 0w; c: 1x 1y -1z <= 0; x 0..1 y 0..1 real z 0..inf real w 0..inf",

	"NAME\nROWS\n N  my cost\n G  at least\nCOLUMNS\n    a b       my cost   1.5            at least  1\nRHS\n              at least  2\n" +
		"BOUNDS\n UI bound 1   a b       9\nENDATA": "min 0 1.5a b; at least: 1a b >= 2; a b 0..9",
}

var badMPS = map[string]string{
	mpsHead:                                          `f:11: the file stops before its ENDATA`,
	mpsHead + "ENDATA\nROWS":                         `f:13: expected nothing after ENDATA`,
	mpsRows + " L c\nENDATA":                         `f:5: the row "c" is already on line 4`,
	mpsRows + " X d\nENDATA":                         `f:5: a row is N, L, G or E`,
	mpsRows + "COLUMNS\n x d 1\nENDATA":              `f:6: there is no row "d"`,
	mpsRows + "COLUMNS\n x c 1,5\nENDATA":            `f:6: "1,5" is not a finite number`,
	mpsRows + "COLUMNS\n x c\nENDATA":                `f:6: an entry of COLUMNS has a name, and then`,
	mpsRows + "COLUMNS\n x c 1\n x c 2\nENDATA":      `f:7: the column "x" has a second coefficient`,
	mpsRows + mpsColumns + " x c 2\nENDATA":          `f:10: the column "x" began on line 7`,
	mpsHead + " other cost 1\nENDATA":                `f:12: RHS holds both "B" and "other"`,
	mpsHead + " B c 2\nENDATA":                       `f:12: the row "c" has a second entry under RHS`,
	mpsHead + "BOUNDS\n UP B z 1\nENDATA":            `f:13: there is no column "z"`,
	mpsHead + "BOUNDS\n SC B x 5\nENDATA":            `f:13: cutwork does not take semi-continuous`,
	mpsHead + "BOUNDS\n UP B x -2\nENDATA":           `f:13: the upper bound of "x" is negative`,
	mpsHead + "QUADOBJ\n x y 3\n y x 3\nENDATA":      `f:14: QUADOBJ lists each pair once, and this one is on line 13 too`,
	mpsHead + "QMATRIX\n x x 1\n x y 3\nENDATA":      `f:14: QMATRIX lists a symmetric matrix in full`,
	mpsHead + "QMATRIX\n x y 3\n y x 4\nENDATA":      `f:13: QMATRIX lists a symmetric matrix in full`,
	mpsHead + "OBJNAME c\nENDATA":                    `f:12: OBJNAME names "c", which is no row of type N`,
	mpsHead + "OBJNAME\n costs\nENDATA":              `f:13: OBJNAME names "costs"`,
	mpsHead + "SOS\n S1 SOS s 1\nENDATA":             `f:13: cutwork cannot solve what stands under "SOS"`,
	mpsHead + "BONDS\n UP B x 5\nENDATA":             `f:13: cutwork cannot solve what stands under "BONDS"`,
	"OBJSENSE\n UP\n" + mpsHead[len("NAME test\n"):]: `f:2: the sense is MAX or MIN`,
}

func TestMPS(t *testing.T) {
	for content, want := range mpsModels {
		in, err := format.Read(strings.NewReader(content), "f", format.Options{})
		if err != nil {
			t.Errorf("%q: %v", content, err)
		} else if got := spell(in.Compiled.Model); got != want || in.Format != "mps" {
			t.Errorf("%q:\n got %s\nwant %s", content, got, want)
		}
	}
	for content, want := range badMPS {
		if _, err := format.Read(strings.NewReader(content), "f", format.Options{Format: "mps"}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}

func TestAnIntegerWithoutBoundsIsWarnedOfWhereItMatters(t *testing.T) {
	for bound, want := range map[string]int{"c 1": 0, "c 2": 1} {
		in, err := format.Read(strings.NewReader(mpsRows+mpsColumns+"RHS\n "+bound+"\nENDATA"), "f", format.Options{})
		if err != nil || len(in.Warnings) != want {
			t.Errorf("%s: got %+v, %v", bound, in, err)
		}
	}
}

func TestABoundThatIsSetTwiceIsWarnedOf(t *testing.T) {
	for bounds, want := range map[string]int{"LO x 0\n UP x 1": 0, "BV x\n UP x 1": 0, "UP x 1\n UP x 5": 1, "FR x\n LO x 0": 1} {
		in, err := format.Read(strings.NewReader(mpsHead+"BOUNDS\n "+bounds+"\nENDATA"), "f", format.Options{})
		if err != nil || len(in.Warnings) != want {
			t.Errorf("%q: got %+v, %v", bounds, in, err)
		}
	}
}

func TestAModelComesBackFromMPS(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		m := modeltest.Model(rng, 4+rng.IntN(3))
		for v, name := range []string{"a b", "a_b", "*", "RHS"} {
			m.Variables[v].Name = name
		}
		for v := range m.Variables {
			m.Variables[v].Spin = false
		}
		if len(m.Constraints) > 0 && len(m.Objective.Products) > 0 {
			p := m.Objective.Products[0]
			m.Constraints[0].Monomials = []model.Monomial{{Factors: []model.Factor{{Var: p.First}, {Var: p.Second}}, Coefficient: p.Coefficient}}
		}
		compiled, err := m.Compile(model.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var file bytes.Buffer
		if _, err := format.Write(&file, format.FromModel("m", compiled), "mps"); err != nil {
			t.Fatal(err)
		}
		in, err := format.Read(bytes.NewReader(file.Bytes()), "f", format.Options{})
		if err != nil {
			t.Fatalf("%v in\n%s", err, &file)
		}
		same := func(a, b modeltest.Solution) bool {
			return a.Objective == b.Objective && slices.Equal(a.Values, b.Values)
		}
		if !slices.EqualFunc(modeltest.Solutions(m), modeltest.Solutions(in.Compiled.Model), same) {
			t.Fatalf("%s is written as\n%s", spell(m), &file)
		}
	}
}

func FuzzReadMPS(f *testing.F) {
	for _, contents := range []map[string]string{mpsModels, badMPS} {
		for content := range contents {
			f.Add(content)
		}
	}
	f.Fuzz(func(t *testing.T, content string) {
		in, err := format.Read(strings.NewReader(content), "f", format.Options{Format: "mps"})
		if err != nil {
			wantLocated(t, err, content)
			return
		}
		wantOwnGraph(t, in)
	})
}
