package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
)

func instanceOf(t testing.TB, content string) *format.Instance {
	t.Helper()
	in, err := read("g", content, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestReadSolution(t *testing.T) {
	numbered, labelled := instanceOf(t, "3 0"), instanceOf(t, "from,to / =a,b c / b c,7")
	var written strings.Builder
	if err := format.WriteSolutionCSV(&written, labelled, []int{0, 1, 1}); err != nil || written.String() != "label,side\n'=a,0\nb c,1\n7,1\n" {
		t.Errorf("wrote %q, %v", &written, err)
	}
	for content, in := range map[string]*format.Instance{
		"0 1 1": numbered, "0\r\n1\r\n1\r\n": numbered, "[0, 1, 1]": numbered, "[\n0,\n1,\n1\n]": numbered, "0,1,1": numbered, "[0 1\n 1]": numbered,
		"\ufeff-1;+1;1;\n# spins": numbered, "side\n0.0\n1.0\n1.000e+00": numbered, "3,1\n1,0\n2,1": numbered,
		` {"assignment": [0, 1.0, 1], "unknown": 2}`: numbered,

		written.String(): labelled, "My cut\nLabel;Side\n7;1\nb c;+1\n=a;-1": labelled, "0 1 1\n": labelled,
		"label,side,feasible\n7,1,no\nb c,1,no\n=a,0,no": labelled, "note,Side,Name\nfirst,1,7\n,1,b c\n,0,=a": labelled,
		`{"assignment": [1, 1, 0], "labels": ["7", "b c", "=a"], "instance": {"fingerprint": "in another order"}}`: labelled,
	} {
		claim, err := format.ReadSolution(strings.NewReader(content), "s", in)
		if err != nil || fmt.Sprint(claim.Assignment.Ints(), claim.Value, claim.Fingerprint) != "[0 1 1] <nil>" {
			t.Errorf("%q: got %+v, %v", content, claim, err)
		}
	}
}

func TestReadSolutionKeepsClaimsExact(t *testing.T) {
	content := `{"schema": 1, "value": 9223372036854775809, "assignment": [1], "instance": {"fingerprint": "sha256:ab"}}`
	claim, err := format.ReadSolution(strings.NewReader(content), "s", instanceOf(t, "1 0"))
	if err != nil || claim.Value.String() != "9223372036854775809" || claim.Fingerprint != "sha256:ab" {
		t.Errorf("got %+v, %v", claim, err)
	}
}

func TestReadSolutionRefuses(t *testing.T) {
	for content, want := range map[string]string{
		"":                                  "s: the file is empty",
		`{"value": 3}`:                      "s: it has 0 values, but g has 3 variables",
		"0 1 1 0":                           "s: it has 4 values",
		"label,side\n1,n/a\n2,1\n3,1":       `s:2: a side is 0 or 1, or else -1 or +1, not "n/a"`,
		"0 1\n2":                            `s:2: a side is 0 or 1, or else -1 or +1, not "2"`,
		"0\n1\n-1":                          "s:3: the list holds both 0 and -1",
		"label,side\n1,0\n2,1\n2,1":         `s:4: the label "2" comes twice, or is not in g`,
		"{\n\"assignment\": [0,\n]}":        "s:3: invalid character",
		"{\n\"assignment\": \"01\"}":        "s:2: assignment cannot hold this string",
		`{"assignment": [0, 2]}`:            "s: entry 2 of the assignment is not 0 or 1",
		`{"assignment": [0, null]}`:         "s: entry 2 of the assignment is not 0 or 1",
		`{"schema": 2, "assignment": "01"}`: "s: the result has schema 2",
	} {
		if _, err := format.ReadSolution(strings.NewReader(content), "s", instanceOf(t, "3 0")); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

const threeItems = "Maximize / 2 a + 3 b + n / Bounds / -1 <= n <= 4 / Binary / a b / General / n / End"

func TestSolutionsOfMIPSolvers(t *testing.T) {
	in := instanceOf(t, threeItems)
	for content, want := range map[string]string{
		"Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 3\na -0\nb 0.9999999998\nn -1\n# Rows 1\nr 5\n": "[0 1 -1] 2",
		"solution status: optimal solution found\nobjective value:   99\nb    1 \t(obj:3)\nn   -1 \t(obj:1)\n":                               "[0 1 -1] 99",
		"# Solution for model m\r\n# Objective value = 2.0e+00\r\nn -1\r\nb 1\r\na 0\r\n":                                                    "[0 1 -1] 2",
		"Optimal - objective value -2\n      1 b   1   -3\n      2 n   -1   -1\n":                                                            "[0 1 -1] <nil>",
		"\n Model status \nOptimal \n \n# Primal solution values \nFeasible \nObjective\u00a02 \n# Columns -2 \nb 1 1 \nn\u00a0-1 2 \n":      "[0 1 -1] 2",
		"objective value: 2\nb 1\nn -1\nqmatrixvar 7.5\nandresultant_obj_0 1\n":                                                              "[0 1 -1] 2",

		"Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3\n# Columns 3\na 0\nb 1\n": "s:9: it announces 3 values and has 2",
		"Columns\n    Index Status        Lower        Upper       Primal\n":                                "s:1: this is a table as HiGHS prints it",
		"objective value: 2\nb 0.5\n":                       "s:2: ",
		"objective value: 2\nb 1\nc 1\n":                    `s:3: the label "c"`,
		"objective value: 2\nb one\n":                       `s:2: the value "one"`,
		"Infeasible - objective value 0\n      1 b   1   0": "s: the solver that wrote it found no solution",
	} {
		claim, err := format.ReadSolution(strings.NewReader(content), "s", in)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(claim.Values, claim.Value)
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestOnlyAStartMayBePartial(t *testing.T) {
	const content = "label,side\na,1\ngone,0\n"
	in := instanceOf(t, "from,to / a,b / b,c")
	if _, err := format.ReadSolution(strings.NewReader(content), "s", in); err == nil {
		t.Error("it was read as a solution")
	}
	claim, err := format.ReadStart(strings.NewReader(content), "s", in)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(claim.Assignment.Ints()); got != "[1 0 1]" || len(claim.Warnings) != 2 {
		t.Errorf("got %s, with the warnings %q", got, claim.Warnings)
	}
}

func TestASolversStartMayLackAVariableThatCannotBeZero(t *testing.T) {
	in := instanceOf(t, "Maximize / a + n / Bounds / 2 <= n <= 4 / Binary / a / General / n / End")
	claim, err := format.ReadStart(strings.NewReader("objective value: 1\na 1\n"), "s", in)
	if err != nil || fmt.Sprint(claim.Values) != "[1 2]" || len(claim.Warnings) != 1 {
		t.Errorf("got %+v, %v", claim, err)
	}
}
