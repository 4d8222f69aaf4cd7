package graphs

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// GraphMLStart matches the start of a GraphML file.
var GraphMLStart = regexp.MustCompile(`(?s)^\s*(<[?!].*)?<graphml\b`)

type graphMLNode struct {
	id, label string
	line      int
}

type graphMLEdge struct {
	Source string        `xml:"source,attr"`
	Target string        `xml:"target,attr"`
	Weight string        `xml:"weight,attr"` // not in the standard, but found in files written by hand
	Data   []graphMLData `xml:"data"`
	Graph  *struct{}     `xml:"graph"`
}

// graphMLFile is read as a stream. The decoder knows no entities but XML's own, and so fetches nothing.
type graphMLFile struct {
	*codec.Reader
	decoder *xml.Decoder
	keys    []graphMLKey // of edges; from the first graph on, only those of the weight
	named   codec.LabelledEntries

	declared map[string]graphMLKey // all the keys of edges, by id
	texts    textAttributes

	nodeKeys []graphMLKey
	nodes    map[int32]*graphMLNode
	open     []*graphMLNode // the nodes that have yet to end, as a graph may lie inside one

	depth      int // of nested graphs
	unweighted int // edges that lack the weight
}

// ReadGraphML reads one graph of a GraphML file. A node's id is its label, unless the options name an attribute.
func ReadGraphML(r *codec.Reader) error {
	f := &graphMLFile{
		Reader:   r,
		decoder:  xml.NewDecoder(strings.NewReader(r.Content)),
		declared: map[string]graphMLKey{},
		nodes:    map[int32]*graphMLNode{},
	}
	// The content is UTF-8 by now, whatever the file declares.
	f.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	r.Problems = 0
	for {
		token, err := f.decoder.Token()
		r.LineNumber, _ = f.decoder.InputPos()
		switch token := token.(type) {
		case xml.StartElement:
			err = f.readElement(token)
		case xml.EndElement:
			switch token.Name.Local {
			case "graph":
				f.depth--
			case "node":
				f.open = f.open[:len(f.open)-1]
			}
		}
		if errors.Is(err, io.EOF) {
			return f.end()
		}
		if err != nil {
			return f.withLine(err)
		}
	}
}

// withLine gives an error its file and line, unless it has them.
func (f *graphMLFile) withLine(err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return f.ErrorfAt(syntax.Line, "%s", syntax.Msg)
	}
	if _, located := errors.AsType[*scan.Error](err); located {
		return err
	}
	return f.Errorf("%w", err)
}

func (f *graphMLFile) readElement(start xml.StartElement) error {
	switch start.Name.Local {
	case "key":
		var key graphMLKey
		err := f.decoder.DecodeElement(&key, &start)
		key.Name = key.name()
		if f.Problems == 0 && (key.For == "edge" || key.For == "all" || key.For == "") {
			f.keys = append(f.keys, key)
			f.declared[key.ID] = key
		}
		if key.For != "edge" && key.For != "graph" && key.For != "graphml" {
			f.nodeKeys = append(f.nodeKeys, key)
		}
		return err
	case "graph":
		return f.startGraph()
	case "node":
		return f.readNode(start.Attr)
	case "edge":
		var edge graphMLEdge
		if err := f.decoder.DecodeElement(&edge, &start); err != nil {
			return err
		}
		return f.readEdge(edge)
	case "hyperedge":
		return f.Errorf("a hyperedge has no place in a cut; write an edge for each pair of its ends")
	case "data":
		return f.readNodeData(start)
	}
	return nil
}

func (f *graphMLFile) readNode(attributes []xml.Attr) error {
	at := slices.IndexFunc(attributes, func(a xml.Attr) bool { return a.Name.Local == "id" && a.Value != "" })
	if at < 0 {
		return f.Errorf("the node has no id")
	}
	id := attributes[at].Value
	index := f.named.Index(id)
	if other, seen := f.nodes[index]; seen && other.id != id {
		return f.Errorf("the nodes %s and %s would have the same label; rename one", scan.Excerpt(other.id), scan.Excerpt(id))
	}
	f.nodes[index] = &graphMLNode{id: id, line: f.LineNumber}
	f.open = append(f.open, f.nodes[index])
	return nil
}

// startGraph skips every graph but the one that is asked for. A graph inside a node is part of the outer one.
func (f *graphMLFile) startGraph() error {
	if f.depth == 0 {
		f.Problems++
		if f.Problems != max(1, f.Options.Problem) {
			return f.decoder.Skip()
		}
		if err := f.findWeightKeys(); err != nil {
			return err
		}
	}
	f.depth++
	return nil
}

// watchForWeights looks at an edge's attributes, in a file in which none is known to be the weight.
func (f *graphMLFile) watchForWeights(edge graphMLEdge) error {
	for _, data := range edge.Data {
		if key, declared := f.declared[data.Key]; declared {
			f.texts.note(key.Name, data.text(), f.LineNumber)
		} else if scan.LooksNumeric(data.text()) {
			return f.Errorf("the key %s may hold the weights, and is not declared for edges above the graph; declare it, or give --weight none", scan.Excerpt(data.Key))
		}
	}
	if edge.Weight != "" {
		return f.Errorf(`GraphML has no weight="..." in an edge's tag; put it in a data element with a declared key, or give --weight none`)
	}
	return nil
}

func (f *graphMLFile) readEdge(edge graphMLEdge) (err error) {
	if edge.Graph != nil {
		return f.Errorf("the edge holds a graph of its own; move that out of it")
	}
	if len(f.keys) == 0 && f.Options.Weight == "" {
		if err := f.watchForWeights(edge); err != nil {
			return err
		}
	}
	var given, fallback string
	for _, key := range f.keys {
		fallback = cmp.Or(fallback, scan.Trim(key.Default))
		for _, data := range edge.Data {
			if data.Key == key.ID {
				given = cmp.Or(data.text(), given)
			}
		}
	}
	weight := maxcut.Int(1)
	if text := cmp.Or(given, fallback); text != "" {
		weight, err = maxcut.ParseDecimal(text)
		if err != nil {
			return f.Errorf("the weight %s is not a finite number within the limits", scan.Excerpt(text))
		}
	} else if len(f.keys) > 0 {
		f.unweighted++
	}
	return f.named.Add(f.Reader, edge.Source, edge.Target, weight)
}

func (f *graphMLFile) end() error {
	switch {
	case f.Options.Problem > f.Problems:
		return nil // Finish reports that
	case f.Problems > 1 && f.Options.Problem == 0:
		f.Warn("the file holds %d graphs, and this is the first; --problem picks another", f.Problems)
	}
	if f.unweighted > 0 {
		f.Warn("gave a weight of 1 to the edges that have no %s, which are %d of %d", scan.Excerpt(f.keys[0].Name), f.unweighted, len(f.named.Entries))
	}
	if a := f.texts.ofNumbers(); a != nil {
		return f.ErrorfAt(a.line, "the attribute %s may hold the weights; give --weight %q or --weight none", scan.Excerpt(a.name), a.name)
	}
	if err := f.named.AddTo(f.Reader); err != nil {
		return err
	}
	return f.relabel()
}

// WriteGraphML writes an undirected graph whose edges have the attribute "weight".
func WriteGraphML(w *codec.Writer) error {
	ids := make([]string, w.Variables)
	w.Line(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	w.Line(`  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>`)
	w.Line(`  <graph edgedefault="undirected">`)
	for v := range ids {
		var id strings.Builder
		_ = xml.EscapeText(&id, []byte(w.Label(v))) // a builder cannot fail
		ids[v] = id.String()
		w.Line(`    <node id="` + ids[v] + `"/>`)
	}
	for _, t := range w.Terms {
		fmt.Fprintf(w.Out, `    <edge source="%s" target="%s"><data key="weight">%v</data></edge>`+"\n", ids[t.I], ids[t.J], t.Coefficient)
	}
	w.Line("  </graph>\n</graphml>")
	return nil
}
