package format_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// read reads content one byte at a time. In it, " / " ends a line.
func read(name, content string, options format.Options) (*format.Instance, error) {
	return format.Read(iotest.OneByteReader(strings.NewReader(strings.ReplaceAll(content, " / ", "\n"))), name, options)
}

// describe spells out an objective with the file's own labels, as "max cut of 3: 1-2=5".
func describe(in *format.Instance) string {
	description := fmt.Sprintf("%s %s of %d:", in.Sense(), in.Kind(), in.NumVariables())
	terms, constant := in.Terms(in.Problem.Kind())
	for _, t := range terms {
		description += " " + in.Label(t.I)
		if t.I != t.J {
			description += "-" + in.Label(t.J)
		}
		description += "=" + t.Coefficient.String()
	}
	if constant.Sign() != 0 {
		description += " " + constant.String()
	}
	return description
}

type sample struct {
	name, content string
	options       format.Options
	format, want  string
	warning       string
}

const (
	path    = "max cut of 4: 1-2=0.5 2-3=-7 3-4=12"
	plain   = "max cut of 4: 1-2=1 2-3=1 3-4=1"
	cities  = "max cut of 3: Łódź-São=0.5 São-Ulm=-7"
	edges   = "1 2 0.5 / 2 3 -7 / 3 4 12"
	entries = "1 1 5 / 1 2 -0.5 / 2 3 4"
)

// samples holds an ordinary file of each shape.
var samples = []sample{
	{name: "g05_60.0", content: "4 3 / " + edges, format: "rudy", want: path},
	{content: "# one, two; three / 4 3 # size / 1 2 .50 / # more / 3 2 -7.000000 / 3 4 1.2e1", format: "rudy", want: path},
	{content: "4 3 / 1 2 / 2 3 / 3 4", format: "rudy", want: plain},
	{content: "3 0", format: "rudy", want: "max cut of 3:"},
	{content: "%%MatrixMarket matrix coordinate real symmetric / % note / 4 4 3 / 2 1 0.5 / 3 2 -7 / 4 3 12", format: "mtx", want: path},
	{content: "%%MatrixMarket matrix coordinate pattern general / 4 4 3 / 1 2 / 3 2 / 3 4", format: "mtx", want: plain},
	{content: "%%MatrixMarket matrix array real symmetric / 4 4 / 0 / 0.5 / 0 / 0 / 0 / -7 / 0 / 0 / 12 / 0", format: "mtx", want: path},
	{content: "%%MatrixMarket matrix array integer general / 2 2 / 0 / 3 / 4 / 0", format: "mtx", want: "max cut of 2: 1-2=7", warning: "not symmetric"},
	{content: "c a, b, c / c more, and more / p edge 4 3 / n 1 9 / e 1 2 0.5 / c / e 2 3 -7 / e 3 4 12", format: "dimacs", want: path},
	{content: "p col 2 2 / e 1 2 / e 2 1", format: "dimacs", want: "max cut of 2: 1-2=1", warning: "both directions"},
	{content: "% note / 4 3 / 2 / 1 3 / 2 4 / 3", format: "metis", want: plain},
	{content: "4 3 001 / 2 0.5 / 1 0.5 3 -7 / 2 -7 4 12 / 3 12", format: "metis", want: path},
	{content: "4 3 110 2 / 1 8 9 2 / 1 8 9 1 3 / 1 8 9 2 4 / 1 8 9 3", format: "metis", want: plain},
	{content: "# FromNodeId ToNodeId / 40 0 / 7 40 / 7 9 / 9 0", format: "edgelist", want: "max cut of 4: 0-9=1 0-40=1 7-9=1 7-40=1"},
	{content: edges + " / 1 4 0", format: "edgelist", want: path},
	{content: "Łódź São 0.5 / São Ulm -7", format: "edgelist", want: cities},
	{content: "Source Target Weight / Łódź São 0.5 / São Ulm -7", format: "edgelist", want: cities},
	{content: "Season WEIGHT to from / 1 0.5 2 1 / 1 -7 3 2 / 2 12 4 3", format: "edgelist", want: "max cut of 4: 1-2=0.5 2-3=-7 3-4=12"},
	{content: "0 0.5 0 0 / 0.5 0 -7 0 / 0 -7 0 12 / 0 0 12 0", format: "matrix", want: path, warning: "both directions"},
	{content: "4 / 0 0.5 0 0 / 0 0 -7 0 / 0 0 0 12 / 0 0 0 0", format: "matrix", want: path},
	{content: "city Łódź São Ulm / Łódź 0 0.5 0 / São 0 0 -7 / Ulm 0 0 0", format: "matrix", want: cities},
	{content: "1 / 3 3 / " + entries, format: "orlib", want: "max qubo of 3: 1=5 1-2=-1 2-3=8"},
	{content: "2 / 1 1 / 1 1 9 / 3 3 / " + entries, options: format.Options{Problem: 2}, format: "orlib", want: "max qubo of 3: 1=5 1-2=-1 2-3=8"},
	{name: "a.sparse", content: "3 3 / " + entries, format: "biqmac-qubo", want: "min qubo of 3: 1=5 1-2=-1 2-3=8"},
	{content: "3 3 / " + entries, options: format.Options{Format: "mqlib-qubo"}, format: "mqlib-qubo", want: "max qubo of 3: 1=5 1-2=-1 2-3=8"},
	{name: "a.BQ.gz", content: "3 3 / " + entries, format: "bq", want: "min qubo of 3: 1=5 1-2=-0.5 2-3=4"},
	{content: "# maximize obj: x / # ObjectiveOffset -25 / # Vars Non-zeros / 3 3 / " + entries, format: "qs", want: "min qubo of 3: 1=5 1-2=-1 2-3=8 -25"},
	{name: "a.qs.xz", content: "3 3 / " + entries, format: "qs", want: "min qubo of 3: 1=5 1-2=-1 2-3=8"},
	{name: "a.ising", content: "3 3 / " + entries, format: "ising", want: "min ising of 3: 1=5 1-2=-0.5 2-3=4"},
	{content: "5 -1 0 0 / 0.5 0 4 0 / 0 0 0 0 / 0 0 0 1", options: format.Options{Format: "qubo-matrix"}, format: "qubo-matrix", want: "min qubo of 4: 1=5 4=1 1-2=-0.5 2-3=4"},
	{content: "c note / p qubo 0 4 1 2 / " + entries, format: "qbsolv", want: "min qubo of 4: 1=5 1-2=-0.5 2-3=4"},
	{name: "a.qubo", content: "# vartype=SPIN / " + entries, format: "coo", want: "min ising of 3: 1=5 1-2=-0.5 2-3=4"},
	{content: "# vartype: BINARY / 0 1 1e-3 / 1 0 1e-3", format: "coo", want: "min qubo of 2: 0-1=0.002", warning: "1 repeated"},
}

// specials holds files whose point is their exact spelling.
var specials = []sample{
	{content: "5 1 /  / 4 /  / 2", format: "metis", want: "max cut of 5: 2-4=1"},
	{content: "a b {'weight': 0.5, 'color': 'red'} / b c {} / c d {'weight': np.float64(-2.0)}", format: "edgelist", want: "max cut of 4: a-b=0.5 b-c=1 c-d=-2"},
	{content: `"New York" "Los ""A""" 3 / Ulm "New York" 4`, format: "edgelist", want: `max cut of 3: New York-Los "A"=3 New York-Ulm=4`},
	{content: "New York\tSan Jose\t3 / San Jose\tUlm\t4", format: "edgelist", want: "max cut of 3: New York-San Jose=3 San Jose-Ulm=4"},
	{content: "1 2\t3 / 2 3\t4", format: "edgelist", want: "max cut of 3: 1-2=3 2-3=4"},
	{content: ",source,target,note,weight / 0,\"Doe, J\",#2,\"two\nlines\",3 / 1,#2,'=x,,4", format: "csv", want: "max cut of 3: Doe, J-#2=3 #2-=x=4"},
	{content: "Smith, J\tAcme / Doe, A\tAcme", format: "edgelist", want: "max cut of 3: Smith, J-Acme=1 Acme-Doe, A=1"},
	{content: "source,target,tags / a,b,x;y / b,c,y;z", format: "csv", want: "max cut of 3: a-b=1 b-c=1"},
	{content: "gi|1 gi|2 / gi|2 gi|3", options: format.Options{Separator: "space"}, format: "edgelist", want: "max cut of 3: gi|1-gi|2=1 gi|2-gi|3=1"},
	{content: "from,to,w / 1,2,0.5 / #1,4,7 / 2,3,-7 # checked / 3,4,12", format: "csv", want: path, warning: "skipped line 3 and any like it as comments"},
	{content: `a,b,1 / "% fat",a,3 / '#7,b,2`, format: "csv", want: "max cut of 4: a-b=1 a-% fat=3 b-#7=2"},
	{content: ",A,B,C / A,,2, / B,,,3 / C,,,", format: "matrix", want: "max cut of 3: A-B=2 B-C=3"},
	{content: "from id,from name,to id,to name / 1,a,2,b", format: "csv", want: "max cut of 2: 1-2=1"},
	{content: "2 / 5 1 / 0 1", format: "matrix", want: "max cut of 2: 1-2=1", warning: "give --format qubo-matrix"},
	{content: "%%MatrixMarket matrix coordinate real symmetric / 2 2 2 / 1 1 5 / 2 1 3", options: format.Options{Format: "qubo-matrix"}, format: "qubo-matrix", want: "min qubo of 2: 1=5 1-2=6"},
	{content: "sep=; / from;to;weight / 1;2;0,5 / 2;3;-7 / 3;4;12,000", format: "csv", want: path},
	{content: "1.000e+00 2.000e+00 5.0e-01 / 2.0 3.0 \u22127 / 3 4 12 / 4 1 0", format: "edgelist", want: path},
	{content: "v1,v2 / v2,v3", format: "csv", want: "max cut of 3: v1-v2=1 v2-v3=1"},
	{content: "person,friend / 1,2 / 2,3 / 3,4", format: "csv", want: plain, warning: "as a header"},
	{content: "a,b,km / x,y,3", options: format.Options{Weight: "KM"}, format: "csv", want: "max cut of 2: x-y=3", warning: "as the ends"},
	{content: "from,to,year / x,y,3", options: format.Options{Weight: "none"}, format: "csv", want: "max cut of 2: x-y=1"},
	{content: "a,b / x,y / y,z / z,w", options: format.Options{Header: "no"}, format: "csv", want: "max cut of 6: a-b=1 x-y=1 y-z=1 z-w=1"},
	{content: "2 1 / 1 2 1.234,5", options: format.Options{Decimal: "comma"}, format: "rudy", want: "max cut of 2: 1-2=1234.5"},
	{content: "2 1 / 1 2 1,234", options: format.Options{Decimal: "point", Sense: maxcut.Minimize}, format: "rudy", want: "min cut of 2: 1-2=1234"},
	{content: ",1,2,3 / 1,0,1,0 / 2,0,0,1 / 3,0,0,0", format: "matrix", want: "max cut of 3: 1-2=1 2-3=1"},
	{name: "a.csv", content: "1,2,1 / 2,3,1 / 1,3,1", format: "csv", want: "max cut of 3: 1-2=1 1-3=1 2-3=1"},
	{name: "a.csv", content: "3,2 / 1,2 / 3,4", format: "csv", want: plain},
	{name: "a.graph", content: "4 4 / 2 4 / 1 3 / 2 4 / 1 3", format: "metis", want: "max cut of 4: 1-2=1 1-4=1 2-3=1 3-4=1"},
	{content: "Jos\u00e9 a / Jose\u0301 b", format: "edgelist", want: "max cut of 3: José-a=1 José-b=1"},
	{content: "Ulm a / ULM b / a b", format: "edgelist", want: "max cut of 4: Ulm-a=1 a-b=1 ULM-b=1", warning: `"Ulm" and "ULM" are taken as different`},
	{content: "Jos\xe9 a / a b", format: "edgelist", want: "max cut of 3: José-a=1 a-b=1", warning: "line 1 is not UTF-8"},
	{content: "3 3 / 1 2 -1 / 2 1 3 / 2 3 1", format: "rudy", want: "max cut of 3: 1-2=2 2-3=1", warning: "1 repeated edge"},
	{content: "2 3 / 1 1 5 / 1 2 3 / 2 2 1", options: format.Options{Format: "rudy"}, format: "rudy", want: "max cut of 2: 1-2=3", warning: "dropped 2 loops"},
	{name: "a.mc", content: "2 2 / 1 1 5 / 1 2 3", format: "rudy", want: "max cut of 2: 1-2=3", warning: "dropped 1 loop"},
	{name: "a.sparse", content: "2 2 / 1 2 3 / 2 1 3", format: "biqmac-qubo", want: "min qubo of 2: 1-2=6", warning: "both directions"},
	{content: "3 2 / 1 2 1 / 2 3 1e-40", format: "rudy", want: "max cut of 3: 1-2=1 2-3=1e-40", warning: "rounds them"},
	{content: "2 / 1 1 / 1 1 9 / 1 0", format: "orlib", want: "max qubo of 1: 1=9", warning: "holds 2 problems"},
}

func TestEachFormat(t *testing.T) {
	seen := map[string]bool{}
	for _, s := range slices.Concat(samples, specials, otherPrograms, structured) {
		in, err := read(s.name, s.content, s.options)
		if err != nil {
			t.Errorf("%s: %v", s.content, err)
			continue
		}
		seen[in.Format] = true
		warnings := strings.Join(in.Warnings, "; ")
		if got := describe(in); in.Format != s.format || got != s.want || !strings.Contains(warnings, s.warning) || s.warning == "" && warnings != "" {
			t.Errorf("%s\ngot  %s, %s (%s)\nwant %s, %s (%s)", s.content, in.Format, got, warnings, s.format, s.want, s.warning)
		}
	}
	if len(seen) != len(format.Names()) {
		t.Errorf("only %v have a sample", seen)
	}
}

func TestLabelsAreGivenOnlyWhereNumbersWouldMislead(t *testing.T) {
	for content, want := range map[string]string{
		"2 1 / 1 2 5": "[]", "# vartype=SPIN / 1 0 5": "[]", "# vartype=SPIN / 10 9 5": "[9 10]", "10 9 5": "[9 10]", "b a / 1 b": "[b a 1]",
	} {
		if in, err := read("", content, format.Options{}); err != nil || fmt.Sprint(in.Labels) != want {
			t.Errorf("%s: got %v, %v; want %s", content, in, err, want)
		}
	}
}

func TestFaultsNameFileLineAndCause(t *testing.T) {
	const mtx = "%%MatrixMarket matrix "
	for content, want := range map[string]string{
		"":                                         "g: the file is empty",
		"# nothing /  / ":                          "g: the file is empty",
		"\x7fELF\x02\x00\x00":                      "g:1: this is not a text file",
		"PK\x03\x04":                               "g: this is a zip file or a workbook",
		"0 1 / 1 2 1":                              "g:1: the number of vertices must be",
		"5 99999999999 / 1 2 1":                    "g:1: the number of edges must be",
		"99999999 1000000000":                      "g:1: the file ends after 0 of",
		"99999999 0":                               "g:1: of its 99999999 vertices more than the limit of 1000000 have no edge",
		"3 2 / 1 2 1":                              "g:2: the file ends after 1 of the 2 edges",
		"9 12 / 1 2 / 2 3":                         "g:3: the file ends after 2 of the 12 edges that line 1 announces; or if that line is an edge too, give --format edgelist",
		"3 1\r\n1 2 1\r\n\r\n2 3 1":                "g:4: there are more edges than the 1",
		"3 1 / 0 2 1":                              `g:2: a vertex must be an integer from 1 to 3, not "0"`,
		"4 3 / 1 2 / 2 5 / 3 4":                    `g:3: a vertex must be an integer from 1 to 4, not "5"`,
		"3 1 / 1 2 NaN":                            `g:2: the weight "NaN" is not a finite number`,
		"3 1 / 1 2 -inf":                           `g:2: the weight "-inf" is not a finite number`,
		"3 2 / 1 2 x / 2 3 1":                      `g:2: the weight "x" is not`,
		"3 1 / 1 2 1e999":                          "g:2: weight 1e999 is beyond the limits",
		"3 2 / 1 2 1 / 2 3":                        "g:3: the weight is missing",
		"3 2 / 1 2 / 2 3 1":                        "g:3: this edge has a weight",
		"3 2 / 1 2 1 / 2 2 1":                      "g:3: this may be a QUBO or an Ising model, and not a graph with loops; give --format rudy or",
		"3 1 / 1 2 1,234":                          "g:2: 1,234 could be a fraction or over a thousand; give --decimal",
		"a;b;1.234 / b;c;2":                        "g:1: 1.234 could be a fraction or over a thousand",
		"3 2 / 1 2 1,5 / 2 3 1.5":                  "g:3: the file has both 1.5 and 1,5",
		"3 1 / 1 2 1,234.5":                        `g:2: the weight "1,234.5" groups its thousands`,
		"0 1 1 / 1 0 1 / 1 1 0":                    "g: it can be read in more than one way; give --format edgelist or --format matrix",
		"4 4 / 2 4 / 1 3 / 2 4 / 1 3":              "g: it can be read in more than one way; give --format rudy or --format metis",
		"4 3 / 2 / 1 3 / 2 4 / 2":                  "g: the lists of neighbors disagree",
		"4 2 / 2 / 1 3 / 2 4 / 3":                  "g:1: it announces 2 edges",
		"2 1 1 / 2 / 1 5 / 1 5 7 7":                "g:2: vertex 1 needs 0 numbers of its own and then 2",
		"0 1 0 0 0 / 1 0 0 0 0":                    "g:2: the file ends after 2 of the 5 rows",
		"3 / 0 1 0 / 1 0 / 0 0 0":                  "g:3: the row has 2 numbers, and the matrix has 3 columns",
		"p edge 3 2 / e 1 2":                       "g:2: the file ends after 1 of the 2 edges",
		"p edge 3 1 / a 1 2":                       `g:2: an edge is "e"`,
		"p cnf 3 1 / 1 2 0":                        "g: this is in the CNF (SAT) format",
		"p qubo 0 2 1 1 / 0 1 1 / 1 0 1":           "g:1: it announces 1 diagonal entries, and the file has 0",
		"p qubo 0 2 0 1 / 0 2 1":                   "g:2: a vertex must be an integer from 0 to 1",
		"# vartype=INTEGER / 0 1 1":                "g:1: a coo file starts with",
		"# vartype=SPIN / 0 1":                     "g:2: an entry is two indexes and a value",
		"2 / 2 1 / 1 2 3 / 2 2 / 1 2 3":            "g:5: the file ends after 1 of the 2 entries that line 4",
		mtx + "coordinate complex general / 1 1 0": "g:1: word 3 after %%MatrixMarket must be real or",
		mtx + "array real general / 2 3":           `g:2: the matrix has 2 rows and "3" columns`,

		"# note / # ObjectiveOffset many / 1 0":           `g:2: the ObjectiveOffset "many" is not a finite number`,
		"# ObjectiveOffset 1 / # ObjectiveOffset 2 / 1 0": "g:2: there is a second ObjectiveOffset",
		"# ObjectiveOffset 1 / 2 2 / 1 2 3":               "g:3: the file ends after 1 of the 2",
		"\xfd7zXZ\x00\x00\x04":                            "g: the xz file is damaged or cut short",

		mtx + "coordinate real general / 2 2 1 / 1 2": "g:3: an entry of a real matrix has 3 fields",
		"from,to,weight / a,b,1 / b,c,":               "g:3: the weight is missing",
		"from,to,weight / a,b,1,5":                    "g:2: the row has 4 cells and the header 3",
		"from,to,weight / a,,1":                       "g:2: an end of the edge is empty",
		"from,to / a,b / from,to / b,c":               "g:3: the header comes again",
		"from,to / \"a,b / b,c":                       "g:2: a quote is never closed",
		"from,to,km / a,b,3":                          `g:1: the column "km" may hold the weights; give --weight "km" or --weight none`,
		"source,weight,year / a,1,2":                  `g:1: the header "source weight year" does not name two ends`,
		"from;to;sum / a;b;0,67 €":                    `g:1: the column "sum" may hold the weights`,
		"from,to,weight / a,b,67%":                    `g:2: the weight "67%" has a unit`,
		",A,B / A,,#DIV/0! / B,1,":                    "g:2: a cell that starts with #",
		"source,from,to / x,a,b":                      `g:1: both "source" and "from" could hold one end`,
		"gi|1 gi|2 / gi|2 gi|3":                       `g: rows such as "gi|1 gi|2" can be split in two ways; give --separator`,
		"5 4 / 0 1 / 0 2 / 0 3 / 0 4":                 `g:2: a vertex must be an integer from 1 to 5, not "0"; or if that line is an edge too`,
		"from,to":                                     "g: the file has no edges",
		"one,other / a,b / b,c / c,a":                 `g:1: "one other" could be a header or an edge of its own; give --header`,
		"a b 1 9 / b c 1 9":                           "g:1: an edge is two vertices and perhaps a weight",
		"a b 1 / b c":                                 "g:2: the weight is missing",
	} {
		if in, err := read("g", content, format.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q\ngot  %v %v\nwant %s", content, err, in, want)
		}
	}
}

func TestAFractionNeverGroupsThousands(t *testing.T) {
	for mark, weight := range map[string]string{"comma": "0.125", "point": "0,125"} {
		if in, err := read("g", "2 1 / 1 2 "+weight, format.Options{Decimal: mark}); err == nil {
			t.Errorf("%s was read as %s", weight, describe(in))
		}
	}
}
