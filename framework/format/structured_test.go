package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
)

func graphML(keys, body string) string {
	return `<?xml version='1.0' encoding='latin1'?> / <graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + keys + " / <graph> / " + body + " / </graph></graphml>"
}

func key(id, name, inside string) string {
	return fmt.Sprintf(`<key id=%q for="edge" attr.name=%q attr.type="double">%s</key>`, id, name, inside)
}

func edge(from, to, key, value string) string {
	return fmt.Sprintf(`<edge source=%q target=%q><data key=%q>%s</data></edge>`, from, to, key, value)
}

func bqm(vartype, rest string) string {
	return `{"version": {"bqm_schema": "3.0.0"}, "variable_type": "` + vartype + `", "offset": 2.5, / ` + rest + "}"
}

func array(dtype, order, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", dtype, order, shape)
	return fmt.Sprintf("\x93NUMPY\x01\x00%c\x00%s%s", len(header), header, data)
}

const (
	nameKey  = `<key id="n" for="node" attr.name="name" attr.type="string"/>`
	namedTwo = `<node id="n0"><data key="n">ann</data></node><node id="n1"><data key="n">bo</data></node><edge source="n0" target="n1"/>`
	textKey  = `<key id="k" for="edge" attr.name="km" attr.type="string"/>`
	yEdKey   = `<key id="g" for="edge" yfiles.type="edgegraphics"/>`
	yEdLabel = `<y:PolyLineEdge xmlns:y="y"><y:EdgeLabel>7</y:EdgeLabel></y:PolyLineEdge>`
)

var asQUBO = format.Options{Format: "qubo-matrix"}

// structured holds the formats that are no rows of numbers, and have no constraints.
var structured = []sample{
	{
		content: graphML(key("d0", "weight", "<default>3</default>")+key("d1", "weight", ""), `<node id="lone"/>`+edge("a", "b&amp;c", "d1", " 0.5 ")+edge("a", "d", "d9", "7")),
		format:  "graphml", want: "max cut of 4: a-b&c=0.5 a-d=3",
	},
	{content: graphML(key("w", "Weight", ""), edge("a", "b", "w", "2")+edge("b", "c", "x", "9")), format: "graphml", want: "max cut of 3: a-b=2 b-c=1", warning: "1 of 2"},
	{content: graphML(key("k", "km", ""), edge("a", "b", "k", "2")), options: format.Options{Weight: "km"}, format: "graphml", want: "max cut of 2: a-b=2"},
	{
		content: graphML(key("w", "weight", "")+key("W", "Weight", "")+key("c", "cost", ""), `<edge source="a" target="b"><data key="w">2</data><data key="W">3</data></edge>`),
		format:  "graphml", want: "max cut of 2: a-b=2",
	},
	{content: graphML("", edge("a", "b", "weight", "2")), options: format.Options{Weight: "none"}, format: "graphml", want: "max cut of 2: a-b=1"},
	{
		content: graphML("", edge("a", "b", "", "")+"</graph><graph>"+edge("c", "d", "", "")), options: format.Options{Problem: 2},
		format: "graphml", want: "max cut of 2: c-d=1",
	},
	{content: graphML(nameKey, namedTwo), format: "graphml", want: "max cut of 2: n0-n1=1", warning: `--labels "name"`},
	{content: graphML(nameKey, namedTwo), options: format.Options{Labels: "name"}, format: "graphml", want: "max cut of 2: ann-bo=1"},
	{content: graphML(textKey, edge("a", "b", "k", "far")), format: "graphml", want: "max cut of 2: a-b=1"},
	{content: graphML(textKey, edge("a", "b", "k", "2.5")), options: format.Options{Weight: "km"}, format: "graphml", want: "max cut of 2: a-b=2.5"},
	{content: graphML(yEdKey, edge("a", "b", "g", yEdLabel)), options: format.Options{Weight: "label"}, format: "graphml", want: "max cut of 2: a-b=7"},
	{
		content: bqm("SPIN", `"variable_labels": [7, "a", [0, "b"]], "linear_biases": [1, 0, -0.5], "quadratic_head": [2], "quadratic_tail": [1], "quadratic_biases": [1e-3]`),
		format:  "bqm", want: `min ising of 3: 7=1 [0,"b"]=-0.5 a-[0,"b"]=0.001 2.5`,
	},
	{content: "u,v,bias / a,a,-1 / a,b,2 / b,a,1", options: format.Options{Format: "terms"}, format: "terms", want: "min qubo of 2: a=-1 a-b=3"},
	{name: "a.qs", content: "2 2 / 1 1 -1 / # ObjectiveOffset 5 / 1 2 1", format: "qs", want: "min qubo of 2: 1=-1 1-2=2 5"},
	{name: "a.terms", content: "bias,u,v / 7,1,1 / 5,1,2", format: "terms", want: "min qubo of 2: 1=7 1-2=5"},
	{name: "a.terms", content: "u,v,coefficient,note / a,b,2,why", format: "terms", want: "min qubo of 2: a-b=2", warning: `"u" and "v" as the ends`},
	{name: "a.terms", content: "a a -1 / a b 2", format: "terms", want: "min qubo of 2: a=-1 a-b=2"},
	{content: "a a -1 / a b 2", format: "edgelist", want: "max cut of 2: a-b=2", warning: "give --format terms"},
	{content: array("|b1", "False", "2, 2", "\x00\x01\x01\x00"), format: "npy", want: "max cut of 2: 1-2=1"},
	{content: array(">i2", "True", "2, 2", "\xff\xfe\x01\x00\x00\x00\x00\x00"), options: asQUBO, format: "qubo-matrix", want: "min qubo of 2: 1=-2 1-2=256"},
	{content: array("<f4", "False", "1, 1", "\xcd\xcc\xcc\x3d"), options: asQUBO, format: "qubo-matrix", want: "min qubo of 1: 1=0.1"},
	{content: array("<f2", "False", "1, 1", "\x00\xbe"), options: asQUBO, format: "qubo-matrix", want: "min qubo of 1: 1=-1.5"},
	{content: "ROWS /  N o / COLUMNS /  a o 2 / BOUNDS /  BV B a / ENDATA", format: "mps", want: "min model of 1: a=2"},
	{content: "Minimize / obj: 2 a - 1 + [ a * b ] / Binary / a b / End", format: "lp", want: "min model of 2: a=2 a-b=1 -1"},
	{content: "Minimize / a + n / Binary / a / Generls / n / End", format: "lp", want: "min model of 3: a=1 n=1", warning: `took "Generls" on line 5 for a variable`},
	{content: "min: -2 x2 +1 x1 x2 ;", format: "opb", want: "min model of 2: x2=-2 x1-x2=1"},
}

func TestStructuredFilesThatAreRefused(t *testing.T) {
	const outside = `<!DOCTYPE g [<!ENTITY secret SYSTEM "secret.txt">]>`
	for content, want := range map[string]string{
		graphML(key("k", "km", ""), edge("a", "b", "k", "2")):                                      `f:3: the attribute "km" may hold the weights`,
		graphML(key("w", "weight", ""), edge("a", "b", "w", "NaN")):                                `f:4: the weight "NaN" is not`,
		graphML("", edge("a", "b", "weight", "2")):                                                 `f:4: the key "weight" may hold the weights, and is not declared`,
		graphML("", `<node id="1"/><node id="1.0"/>`):                                              `f:4: the nodes "1" and "1.0" would have the same label`,
		graphML(textKey, edge("a", "b", "k", "2.5")):                                               `f:4: the attribute "km" may hold the weights`,
		graphML(yEdKey, edge("a", "b", "g", yEdLabel)):                                             `f:4: the attribute "label" may hold the weights`,
		graphML("", `<edge source="a" target="b" weight="5"/>`):                                    `f:4: GraphML has no weight="..."`,
		graphML("", `<edge source="a" target="b"><graph/></edge>`):                                 "f:4: the edge holds a graph",
		graphML("", "<hyperedge/>"):                                                                "f:4: a hyperedge",
		graphML("", `<edge source="a"/>`):                                                          "f:4: an end of the edge is empty",
		strings.TrimSuffix(graphML("", edge("a", "b", "", "")), "</graphml>"):                      "f:6: unexpected EOF",
		strings.Replace(graphML("", edge("a", "&secret;", "", "")), " / ", outside+" / ", 1):       "f:4: invalid character entity &secret;",
		bqm("BINARY", `"variable_labels": [1, "1"], "linear_biases": [0, 0]`):                      `f: two variables have the label "1"`,
		bqm("BINARY", `"variable_labels": [1], "linear_biases": []`):                               "f: it has 0 linear biases for 1 labels",
		bqm("BINARY", `"variable_labels": [1], "linear_biases": [NaN]`):                            "f:2: invalid character 'N'",
		bqm("BINARY", `"variable_labels": [1, 2], "linear_biases": [0, 0], "num_interactions": 1`): "f: it announces 1 interactions, and has 0",
		bqm("INTEGER", `"variable_labels": []`):                                                    "f: variable_type is BINARY or SPIN",
		`{"version": {"bqm_schema": "2.0.0"}}`:                                                     "f: cutwork reads schema 3",
		"# ObjectiveOffset 1e999 / 1 1 / 1 1 1":                                                    "f: the constant is beyond the limits",
		"a,a,-1 / b,b,-1 / a,b,2":                                                                  "f:1: so many names stand beside themselves",
		array("|i1", "False", "2, 2", "\x01\x01\x01\x00"):                                          "f: an array with a diagonal",
		array("|i1", "False", "2, 2", "\x00\x01\x01"):                                              "f: the array needs 4 bytes and has 3",
		array("|i1", "False", "1, 2", "\x00\x01"):                                                  "f: the array has the shape [1 2]",
		array("|O", "False", "1, 1", "\x80\x03."):                                                  `f: the array's type is "'|O'"`,
		array("<f2", "False", "1, 1", "\x00\x7c"):                                                  "f: the entry [0, 0]",
		"\x93NUMPY\x01\x00\x02\x00{}":                                                              "f: it is no NumPy array, or its header is damaged",
		"\x93NUMPY\x02\x00\xff\xff\xff\xff":                                                        "f: it is no NumPy array, or its header is damaged",
	} {
		if _, err := read("f", content, format.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", content, err, want)
		}
	}
}
