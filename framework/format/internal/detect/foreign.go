package detect

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/catalog"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
)

// foreignFormat is a format that people bring, and that cutwork does not read.
type foreignFormat struct {
	name       string
	extensions string         // with spaces between
	mark       *regexp.Regexp // matches the start of such a file and no other; may be nil
	advice     string
}

func byNetworkx(reader string) string {
	return fmt.Sprintf(`in Python, networkx.write_edgelist(networkx.%s, "graph.edgelist", delimiter="\t") converts it`, reader)
}

const (
	asLP  = "write the model as an LP file"
	asOPB = "write each clause as a constraint of an OPB file, with a variable in the objective for each soft one"
	asCSV = "save its edges as CSV"
)

// lpSolveStart matches the start of lp_solve's format, which is also called LP.
var lpSolveStart = regexp.MustCompile(`(?is)^(\s*/\*.*?\*/)*\s*(max|min)(imi[sz]e)?:[^;\\]*;`)

var lgl = foreignFormat{"LGL", ".lgl", nil, `in Python, igraph.Graph.Read_Lgl(FILE).write_ncol("graph.edgelist") converts it`}

// dimodMagic starts what to_file makes of any of dimod's models: its kind, and the version of its format.
var dimodMagic = []string{"DIMODBQM\x01", "DIMODBQM\x02", "DIMODQM\x01", "DIMODCQM\x01", "DIMODCQM\x02", "DIMODDQM\x01"}

var dimodBinary = foreignFormat{
	name:   "binary dimod",
	advice: "in Python, give cutwork.solve the model that from_file returns, or save a BQM's to_serializable() as JSON",
}

var foreignFormats = []foreignFormat{
	{"GML", ".gml", regexp.MustCompile(`(?m)^\s*graph\s*\[(\s*$|\s*(node|directed|id|label)\b)`), byNetworkx(`read_gml(FILE, label="id")`)},
	{"GEXF", ".gexf", regexp.MustCompile(`(?m)^\s*<gexf\b`), byNetworkx("read_gexf(FILE)")},
	{"Pajek", ".net .paj", regexp.MustCompile(`(?im)^\*vertices\s+\d+`), byNetworkx("read_pajek(FILE)")},
	{"DOT", ".dot .gv", regexp.MustCompile(`(?m)^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{(\s*$|.*-[->])`), byNetworkx("nx_pydot.read_dot(FILE)")},
	{"graph6", ".g6", regexp.MustCompile(`^>>graph6<<`), byNetworkx("read_graph6(FILE)")},
	{"sparse6", ".s6", regexp.MustCompile(`^>>sparse6<<`), byNetworkx("read_sparse6(FILE)")},
	{"lp_solve", "", lpSolveStart, "write it in CPLEX's LP format, as lp_solve -wxli xli_CPLEX does"},
	{"QPLIB", ".qplib", nil, asLP},
	{"TSPLIB", ".tsp .atsp", regexp.MustCompile(`(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION`), asLP},
	{"XML", ".xml", regexp.MustCompile(`^\s*<\?xml\b`), asCSV},
	{"JSON", "", regexp.MustCompile(`^\s*(\[\s*)?\{\s*"[^"]*"\s*:`), asCSV},
	{"CNF (SAT)", ".cnf", regexp.MustCompile(`(?m)^p\s+cnf\s+\d`), asOPB},
	{"WCNF (MaxSAT)", ".wcnf", regexp.MustCompile(`(?m)^(p\s+wcnf\s+\d|h( +-?[1-9]\d*){2,} +0\s*$)`), asOPB},
	lgl,
	{"Parquet", ".parquet", nil, asCSV},
	{"Excel", ".xls", nil, asCSV},
}

func (f foreignFormat) refusal(file string) error {
	return scan.ErrorAt(file, 0, fmt.Errorf("this is in the %s format, which cutwork does not read; %s", f.name, f.advice))
}

// refuseForeign refuses a file whose content shows a foreign format, since some of those could pass for an edge list.
func (d *detector) refuseForeign() error {
	const searched = 4096 // bytes
	start := d.Content[:min(len(d.Content), searched)]
	if isLGL(start) || catalog.ExtensionOf(withoutPacking(d.FileName)) == lgl.extensions && strings.HasPrefix(start, "#") {
		return lgl.refusal(d.FileName)
	}
	for _, f := range foreignFormats {
		if f.mark != nil && f.mark.MatchString(start) {
			return f.refusal(d.FileName)
		}
	}
	return nil
}

// withExtensionAdvice adds to an error how to convert the file, if its extension is that of a foreign format.
func withExtensionAdvice(file string, fault error) error {
	for _, f := range foreignFormats {
		if slices.Contains(strings.Fields(f.extensions), catalog.ExtensionOf(file)) && !strings.Contains(fault.Error(), f.advice) {
			return scan.WithAdvice(fault, fmt.Sprintf("its name suggests the %s format, which cutwork does not read; %s", f.name, f.advice))
		}
	}
	return fault
}
