package format_test

import (
	"archive/zip"
	"bytes"
	"encoding/hex"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
)

const weighted = "max cut of 3: 0-1=2 1-2=-3"

// otherPrograms holds files as other programs write them.
var otherPrograms = []sample{
	{content: "p edge 4 6 / e 2 1 / e 3 2 / e 4 3", format: "dimacs", want: plain, warning: "count each edge twice"},
	{content: "c----- a, b / c===== / C note / p edge 4 3 / e 1 2 / c--- / e 2 3 / e 3 4", format: "dimacs", want: plain},
	{content: "%%MatrixMarket matrix coordinate unsigned-integer general / 2 2 1 / 1 2 7", format: "mtx", want: "max cut of 2: 1-2=7"},

	{content: "0 1 {'value': 2} / 1 2 {'value': -3}", format: "edgelist", want: weighted},
	{content: "0 1 {'Weight': 2} / 1 2 {'Weight': -3.0}", format: "edgelist", want: weighted},
	{content: "0 1 {'cost': 9, 'weight': 2} / 1 2 {'weight': -3, 'cost': 9}", format: "edgelist", want: weighted},
	{content: "0 1 {'km': 2, 'weight': 5} / 1 2 {'km': -3}", options: format.Options{Weight: "km"}, format: "edgelist", want: weighted},
	{content: "1 2 {'year': 1999} / 2 3 {} / 3 4 {}", options: format.Options{Weight: "none"}, format: "edgelist", want: plain},
	{content: "1 2 {'colour': 'red', 'id': 7} / 2 3 {} / 3 4 {}", format: "edgelist", want: plain},
	{content: `0 1 {'note': "'weight': 5, }", 'at': {'weight': 6}, 'weight': 2} / 1 2 {"weight": -3}`, format: "edgelist", want: weighted},
	{content: "1,2,{} / 2,3,{} / 3,4,{}", format: "edgelist", want: plain},
	{content: "0,1,{'a': 'b', 'weight': 2} / 1,2,{'weight': -3}", format: "edgelist", want: weighted},
	{content: "New York\tO'Hare\t{'weight': 2}", format: "edgelist", want: "max cut of 2: New York-O'Hare=2"},
	{content: "(0, 0) (1, 0) {} / (0, 0) (0, 1) {'weight': 2}", format: "edgelist", want: "max cut of 3: (0, 0)-(1, 0)=1 (0, 0)-(0, 1)=2"},
	{content: "(0, 0),(1, 0),0.5", format: "edgelist", want: "max cut of 2: (0, 0)-(1, 0)=0.5"},
	{content: "hub (0, 1) / (0, 1) (1, 1)", format: "edgelist", want: "max cut of 3: hub-(0, 1)=1 (0, 1)-(1, 1)=1"},
	{content: "('a', 0) ('b', 0)", format: "edgelist", want: "max cut of 2: ('a', 0)-('b', 0)=1"},
	{content: `source,target,more / a,b,"{""x"": 5}"`, format: "csv", want: "max cut of 2: a-b=1"},

	{content: "0 0 -1.000000 / 0 1 2.000000", options: format.Options{Vartype: "binary"}, format: "coo", want: "min qubo of 2: 0=-1 0-1=2"},
	{content: "0 1 2", options: format.Options{Format: "coo", Vartype: "SPIN"}, format: "coo", want: "min ising of 2: 0-1=2"},
	{name: "a.txt", content: "# my model vartype=SPIN / 0 1 2", format: "coo", want: "min ising of 2: 0-1=2"},

	{content: "0 0 -1 / 0 1 2 / 1 2 3 / 2 3 1", format: "edgelist", want: "max cut of 4: 0-1=2 1-2=3 2-3=1", warning: "--vartype spin"},
	{content: "1 2 0 / 2 3 0 / 3 4 0 / 1 4 0", options: format.Options{Format: "edgelist"}, format: "edgelist", want: "max cut of 4:"},
	{content: "min: -2 x0 +1 x1 ;", format: "opb", want: "min model of 2: x0=-2 x1=1"},
	{content: "*   Obj. scale       : -0.5 / *   Obj. offset      : -4 / min: -2 x1 ;", format: "opb", want: "max model of 1: x1=1 2", warning: "scale"},

	{content: "4 3 / 1 2 5.0D-01 / 2 3 -.7d1 / 3.0D+00 4 12D+0", format: "rudy", want: path},
	{content: "from,to,weight / 1,2,0.5 / 2,3,(7) / 3,4,12", format: "csv", want: path},
	{content: "1;2;0,5 / 2;3;7,0- / 3;4;12 / 1;4;0", format: "csv", want: path},
	{content: "４ ３ / １ ２ ０．５ / ２ ３ －７ / ３ ４ １２", format: "rudy", want: path},
	{content: "2 1 / 1 2 1\u00a0200\u202f000,5", format: "rudy", want: "max cut of 2: 1-2=1200000.5"},
	{content: "10,20,1\u00a0200", format: "csv", want: "max cut of 2: 10-20=1200"},
	{content: "200\u00a01 / 1\u00a0200\u00a0300", format: "rudy", want: "max cut of 200: 1-200=300"},
	{content: "(1) (2) 3 / 5- 1D2 4", format: "edgelist", want: "max cut of 4: (1)-(2)=3 5--1D2=4"},
	{
		content: "-1.0e+00 2.0e+00 0.0e+00 / 0.0e+00 -1.0e+00 2.0e+00 / 0.0e+00 0.0e+00 -1.0e+00",
		options: format.Options{Format: "qubo-matrix"}, format: "qubo-matrix", want: "min qubo of 3: 1=-1 2=-1 3=-1 1-2=2 2-3=2",
	},
}

func TestFilesThatMustBeRefused(t *testing.T) {
	const either = "g: it can be read in more than one way; give --format edgelist or --format matrix or --format qubo-matrix"
	for _, s := range []sample{
		{content: "p edge 4 6 / e 2 1 / e 3 2", want: "g:3: the file ends after 2 of the 6"},
		{content: "p edge 4 4 / e 2 1 / e 3 2", want: "g:3: the file ends after 2 of the 4"},
		{content: "p edge 4 4 / e 1 4 / e 4 1", want: "g:3: the file ends after 2 of the 4"},

		{content: "0 1 {} / 1 2 {'km': 2}", want: `g:2: the column "km" may hold the weights; give --weight "km" or --weight none`},
		{content: "0 1 {'value': 1, 'cost': 2}", want: "g:1: more than one column could hold the weights"},
		{content: "0 1 {'value': 1}", options: format.Options{Weight: "valeu"}, want: `g:1: there is no column "valeu"; did you mean "value"?`},
		{content: "0 1 {} / 1 2 {'weight': None}", want: `g:2: the weight "None" is not`},
		{content: "New York Boston {} / Boston Miami {}", want: `g:1: "New York Boston {}" has more than two ends`},
		{content: "New York Boston {} / San Jose Boston {}", want: `g:1: "New York Boston {}" has more than two ends`},
		{content: "0 1 {} / 1 2 {'weight': 3", want: "g:2: "},

		{content: "-1.0e+00 2.0e+00 0.0e+00 / 0.0e+00 -1.0e+00 2.0e+00 / 0.0e+00 0.0e+00 -1.0e+00", want: either},
		{content: "1.0e+00 2.0e+00 3.0e+00 / 4.0e+00 5.0e+00 6.0e+00 / 7.0e+00 8.0e+00 9.0e+00", want: either},
		{content: "1 2 3 / 0 4 5 / 0 0 6", want: either},
		{content: "0.5 2 3 / 4 5 6 / 7 8 9", want: either},
		{content: "-1.0e+00 2.0e+00 / 0.0e+00 -1.0e+00", want: either},

		{content: "0 1 2", options: format.Options{Format: "coo"}, want: "give --vartype binary or --vartype spin"},
		{content: "# vartype=SPIN / 0 1 2", options: format.Options{Vartype: "binary"}, want: `g:1: the file's vartype is "spin"`},
		{content: "2 1 / 1 2 3", options: format.Options{Format: "rudy", Vartype: "spin"}, want: "--vartype is for the coo format"},
		{content: "2 1 / 1 2 (1,234)", want: "could be a fraction or over a thousand"},
		{content: "2 1 / 1 2 (-5)", want: `g:2: the weight "(-5)" is not`},

		{content: "Creator \"x\" / graph / [ /   node [ /     id 0", want: "g: this is in the GML format, which cutwork does not read; in Python, networkx"},
		{content: "*Vertices 2 / *Edges / 1 2", want: "the Pajek format"},
		{content: "graph G { / a -- b / }", want: "the DOT format"},
		{content: "NAME knapsack / ROWS /  N  COST / COLUMNS", want: "stops before its ENDATA"},
		{content: `{"nodes": [], "links": []}`, want: "the JSON format"},
		{content: "# a / b 0.5 / # b / c 4", want: "the LGL format"},
		{content: "c weights / h 1 -2 0 / 5 2 0 / 1 -1 0", want: "MaxSAT"},
		{content: "p wcnf 2 1 9 / 5 2 0", want: "MaxSAT"},
		{content: "DIMODBQM\x02\x00\x10\x00\x00\x00{}", want: "to_serializable"},

		{content: "1 2 0 / 3 -1 0 / -2 3 0 / 4 1 0", want: "every row ends in 0"},
		{content: "0.5 a / 1.5 b / 2.25 c", want: "most rows would name a vertex by a fraction"},
		{content: "1 1 5 / 2 2 -1 / 3 3 2 / 1 2 4", want: "or --vartype spin if it is an Ising model"},
		{content: "coefficient,first,second / -1,a,a / 3,b,b / 2,a,b", want: "--format terms"},
	} {
		if s.name == "" {
			s.name = "g"
		}
		if in, err := read(s.name, s.content, s.options); err == nil || !strings.Contains(err.Error(), s.want) {
			t.Errorf("%q\ngot  %v %v\nwant %s", s.content, err, in, s.want)
		}
	}
}

func zipped(t *testing.T, content string, names ...string) *bytes.Buffer {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range names {
		w, err := archive.Create(name)
		if err == nil && !strings.HasSuffix(name, "/") {
			_, err = io.WriteString(w, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestBzip2AndZip(t *testing.T) {
	const model, want = "2 2\n1 1 5\n1 2 3\n", "min qubo of 2: 1=5 1-2=3"
	byBzip2, _ := hex.DecodeString("425a68393141592653598c3a6d860000065800001040003a00200021a7a9a7a8300aad03a3033c5dc914e1424230e9b618")
	for name, packed := range map[string][]byte{
		"a.bq.bz2":     byBzip2,
		"download.zip": zipped(t, model, "models/", "models/a.bq", "__MACOSX/models/._a.bq").Bytes(),
	} {
		if in, err := format.Read(bytes.NewReader(packed), name, format.Options{}); err != nil || describe(in) != want {
			t.Errorf("%s: got %v, %v", name, in, err)
		}
		if in, err := format.Read(bytes.NewReader(packed[:len(packed)-5]), name, format.Options{}); err == nil {
			t.Errorf("%s was cut short, and read as %s", name, describe(in))
		}
	}
	if _, err := format.Read(zipped(t, model, "a.bq", "b.bq"), "two.zip", format.Options{}); err == nil || !strings.Contains(err.Error(), "with 2 files in it") {
		t.Errorf("got %v", err)
	}
}

func TestWhatOtherProgramsWouldDropIsNotWritten(t *testing.T) {
	in, err := read("", "# vartype=BINARY / 0 0 1e-30 / 0 1 -25e-41 / 1 1 7e40", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var file strings.Builder
	if _, err := format.Write(&file, in, "coo"); err != nil || !regexp.MustCompile(`^#.*\n(\d \d -?\d+(\.\d+)?\n){3}$`).MatchString(file.String()) {
		t.Errorf("got %s, %v", &file, err)
	}
	if back, err := read("", file.String(), format.Options{}); err != nil || describe(back) != describe(in) {
		t.Errorf("%s came back as %v, %v", describe(in), back, err)
	}

	in, err = read("", "from,to / C#,F#", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := format.Write(io.Discard, in, "edgelist"); err == nil || !strings.Contains(err.Error(), "write csv") {
		t.Errorf("got %v for a label with #", err)
	}
}

func TestModelsAreWrittenAsOtherProgramsExpect(t *testing.T) {
	in, err := read("a.terms", "x[-1] (a) 2 / y[1] y[1] 3", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"lp":  "Binary\n x_1_\n _a_\n y_1_\n",
		"opb": "* #variable= 3 #constraint= 0 #product= 1 sizeproduct= 2\n",
	} {
		var file strings.Builder
		if _, err := format.Write(&file, in, name); err != nil || !strings.Contains(file.String(), want) {
			t.Errorf("got %s, %v, want %s", &file, err, want)
		}
	}
}
