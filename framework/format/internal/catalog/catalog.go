// Package catalog lists the instance formats, and finds one by its name or by a file's extension.
package catalog

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/graphs"
	"github.com/cutwork-dev/cutwork/framework/format/internal/models"
	"github.com/cutwork-dev/cutwork/framework/format/internal/qubos"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// formats is in the order in which help and messages list them.
var formats = []codec.Codec{
	{
		Name: "rudy", Extensions: []string{".rudy", ".rud", ".mc", ".gset"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		Read: graphs.ReadTriples, Write: graphs.WriteTriples,
	},
	{
		Name: "mtx", Extensions: []string{".mtx", ".mm"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		IsMatrix: true,
		Read:     graphs.ReadMatrixMarket, Write: graphs.WriteMatrixMarket,
	},
	{
		Name: "dimacs", Extensions: []string{".dimacs", ".col", ".clq"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		Read: graphs.ReadDIMACS, Write: graphs.WriteDIMACS,
	},
	{
		Name: "metis", Extensions: []string{".metis", ".graph", ".mgraph"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		Read: graphs.ReadMETIS, Write: graphs.WriteMETIS,
	},
	{
		Name: "edgelist", Extensions: []string{".edgelist", ".edges", ".el"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		HasLabels: true, HasColumns: true,
		Read: graphs.ReadEdgeTable, Write: graphs.WriteEdgeList,
	},
	{
		Name: "csv", Extensions: []string{".csv", ".tsv"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		HasLabels: true, HasColumns: true,
		Read: graphs.ReadEdgeTable, Write: graphs.WriteCSV,
	},
	{
		Name: "matrix", Extensions: []string{".matrix", ".mat"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		IsMatrix: true,
		Read:     graphs.ReadMatrix, Write: graphs.WriteMatrix,
	},
	{
		Name: "orlib",
		Kind: maxcut.KindQUBO, Sense: maxcut.Maximize,
		CountsTwice: true,
		Read:        qubos.ReadORLibrary, Write: qubos.WriteORLibrary,
	},
	{
		Name: "biqmac-qubo", Extensions: []string{".sparse"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		CountsTwice: true,
		Read:        graphs.ReadTriples, Write: graphs.WriteTriples,
	},
	{
		Name: "mqlib-qubo",
		Kind: maxcut.KindQUBO, Sense: maxcut.Maximize,
		CountsTwice: true,
		Read:        graphs.ReadTriples, Write: graphs.WriteTriples,
	},
	{
		Name: "bq", Extensions: []string{".bq"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		Read: graphs.ReadTriples, Write: graphs.WriteTriples,
	},
	{
		Name: "qbsolv", Extensions: []string{".qubo"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		FromZero: true,
		Read:     qubos.ReadQbsolv, Write: qubos.WriteQbsolv,
	},
	{
		Name: "coo", Extensions: []string{".coo"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		FromZero: true, HoldsIsing: true, TakesVartype: true,
		Read: qubos.ReadCOO, Write: qubos.WriteCOO,
	},
	{
		Name: "qs", Extensions: []string{".qs"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		CountsTwice: true, HasConstant: true,
		Read: qubos.ReadQS, Write: qubos.WriteQS,
	},
	{
		Name: "qubo-matrix",
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		IsMatrix: true, ExpectsRepeats: true,
		Read: qubos.ReadQUBOMatrix, Write: graphs.WriteMatrix,
	},
	{
		Name: "ising", Extensions: []string{".ising"},
		Kind: maxcut.KindIsing, Sense: maxcut.Minimize,
		Read: graphs.ReadTriples, Write: graphs.WriteTriples,
	},
	{
		Name: "graphml", Extensions: []string{".graphml"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		HasLabels: true, HasColumns: true, OwnSyntax: true,
		Read: graphs.ReadGraphML, Write: graphs.WriteGraphML,
	},
	{
		Name: "npy", Extensions: []string{".npy"},
		Kind: maxcut.KindCut, Sense: maxcut.Maximize,
		IsMatrix: true, OwnSyntax: true,
		Read: graphs.ReadNumPy, Write: graphs.WriteNumPy,
	},
	{
		Name: "terms", Extensions: []string{".terms"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		HasLabels: true, HasColumns: true, ExpectsRepeats: true,
		Read: graphs.ReadEdgeTable, Write: qubos.WriteTerms,
	},
	{
		Name: "bqm", Extensions: []string{".bqm"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		HasLabels: true, HasConstant: true, HoldsIsing: true, OwnSyntax: true,
		Read: qubos.ReadBQM, Write: qubos.WriteBQM,
	},
	{
		Name: "lp", Extensions: []string{".lp"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		HasLabels: true, HasConstant: true, OwnSyntax: true,
		Read: models.ReadLP, Write: models.WriteLP,
	},
	{
		Name: "opb", Extensions: []string{".opb"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		OwnSyntax: true,
		Read:      models.ReadOPB, Write: models.WriteOPB,
	},
	{
		Name: "mps", Extensions: []string{".mps"},
		Kind: maxcut.KindQUBO, Sense: maxcut.Minimize,
		HasLabels: true, HasConstant: true, OwnSyntax: true,
		Read: models.ReadMPS, Write: models.WriteMPS, WriteModel: models.WriteModelAsMPS,
	},
}

// Names returns the names of the instance formats.
func Names() (names []string) {
	for _, c := range formats {
		names = append(names, c.Name)
	}
	return names
}

// ByExtension returns the format that a file's name suggests, or "".
func ByExtension(name string) string {
	for _, c := range formats {
		if slices.Contains(c.Extensions, ExtensionOf(name)) {
			return c.Name
		}
	}
	return ""
}

// ExtensionOf returns a file's extension in lower case, without any .gz or .xz after it.
func ExtensionOf(name string) string {
	name = strings.ToLower(name)
	name = strings.TrimSuffix(name, ".gz")
	name = strings.TrimSuffix(name, ".xz")
	return filepath.Ext(name)
}

// Lookup returns the format of a name, in any case.
func Lookup(name string) (codec.Codec, error) {
	i := slices.Index(Names(), strings.ToLower(name))
	if i < 0 {
		return codec.Codec{}, fmt.Errorf("there is no format %q%s", name, suggest.Hint(name, Names()))
	}
	return formats[i], nil
}

// HasOwnSyntax reports whether a name is that of a format that is not made of rows and fields.
func HasOwnSyntax(name string) bool {
	return slices.ContainsFunc(formats, func(c codec.Codec) bool { return c.Name == name && c.OwnSyntax })
}
