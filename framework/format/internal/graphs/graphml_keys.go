package graphs

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
)

// graphMLKey declares an attribute.
type graphMLKey struct {
	ID      string `xml:"id,attr"`
	For     string `xml:"for,attr"`
	Name    string `xml:"attr.name,attr"`
	Type    string `xml:"attr.type,attr"`
	Drawing string `xml:"yfiles.type,attr"`
	Default string `xml:"default"`
}

// name calls a drawing of yEd's "label", since its caption is all that is read of it.
func (k graphMLKey) name() string {
	if strings.HasSuffix(k.Drawing, "graphics") {
		return "label"
	}
	return cmp.Or(k.Name, k.ID)
}

// graphMLData is the value of an attribute.
type graphMLData struct {
	Key     string `xml:"key,attr"`
	Value   string `xml:",chardata"`
	Drawing struct {
		EdgeLabels []string `xml:"EdgeLabel"`
		NodeLabels []string `xml:"NodeLabel"`
	} `xml:",any"`
}

func (d graphMLData) text() string {
	for _, caption := range slices.Concat(d.Drawing.EdgeLabels, d.Drawing.NodeLabels) {
		if scan.Trim(caption) != "" {
			return scan.Trim(caption)
		}
	}
	return scan.Trim(d.Value)
}

// findWeightKeys keeps only the keys of the weight, which it picks as a table's column is picked.
// There may be several, since networkx declares a key for each type of number that occurs.
func (f *graphMLFile) findWeightKeys() error {
	var names, likely, numeric []string
	for _, key := range f.keys {
		names = append(names, key.Name)
		if scan.WeightName.MatchString(scan.PlainName(key.Name)) && !slices.Contains(likely, key.Name) {
			likely = append(likely, key.Name)
		}
		if slices.Contains([]string{"int", "long", "float", "double"}, key.Type) && !scan.IndexName.MatchString(scan.PlainName(key.Name)) {
			numeric = append(numeric, key.Name)
		}
	}
	chosen := f.Options.Weight
	switch {
	case chosen != "" && chosen != "none" && !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, chosen) }):
		return f.Errorf("the edges have no attribute %q%s", chosen, suggest.Hint(chosen, names))
	case chosen != "":
	case slices.Contains(likely, "weight"):
		chosen = "weight" // which networkx and igraph take, whatever else there is
	case len(likely) > 1:
		return f.Errorf("both %s and %s could hold the weights; give --weight NAME", scan.Excerpt(likely[0]), scan.Excerpt(likely[1]))
	case len(likely) == 1:
		chosen = likely[0]
	case len(numeric) > 0:
		return f.Errorf("the attribute %s may hold the weights; give --weight %q or --weight none", scan.Excerpt(numeric[0]), numeric[0])
	}
	exact := slices.Contains(names, chosen)
	f.keys = slices.DeleteFunc(f.keys, func(key graphMLKey) bool {
		return key.Name != chosen && (exact || !strings.EqualFold(key.Name, chosen))
	})
	return nil
}

// textAttributes watches the attributes that are declared as text, since some programs write weights that way.
type textAttributes []textAttribute

type textAttribute struct {
	name           string
	line           int // of its first value
	numbers, words int
}

func (all *textAttributes) note(name, value string, line int) {
	if value == "" || scan.IndexName.MatchString(scan.PlainName(name)) {
		return
	}
	at := slices.IndexFunc(*all, func(a textAttribute) bool { return a.name == name })
	if at < 0 {
		at = len(*all)
		*all = append(*all, textAttribute{name: name, line: line})
	}
	if scan.LooksNumeric(value) || scan.NumberWithUnit.MatchString(value) {
		(*all)[at].numbers++
	} else {
		(*all)[at].words++
	}
}

// ofNumbers returns the first attribute that mostly holds numbers, or nil.
func (all textAttributes) ofNumbers() *textAttribute {
	for i, a := range all {
		if a.numbers > a.words {
			return &all[i]
		}
	}
	return nil
}

// labelAttribute returns the attribute of nodes that the user has named, or else one that may hold their names.
func (f *graphMLFile) labelAttribute() string {
	for _, key := range f.nodeKeys {
		isLikely := f.Options.Labels == "" && slices.Contains([]string{"name", "label"}, strings.ToLower(key.Name))
		if isLikely || strings.EqualFold(key.Name, f.Options.Labels) {
			return key.Name
		}
	}
	return ""
}

func (f *graphMLFile) readNodeData(start xml.StartElement) error {
	var data graphMLData
	if err := f.decoder.DecodeElement(&data, &start); err != nil || len(f.open) == 0 {
		return err
	}
	attribute := f.labelAttribute()
	if slices.ContainsFunc(f.nodeKeys, func(key graphMLKey) bool { return key.ID == data.Key && key.Name == attribute }) {
		f.open[len(f.open)-1].label = data.text()
	}
	return nil
}

// relabel gives the nodes the labels that the user has asked for, or else tells of any that they have.
func (f *graphMLFile) relabel() error {
	attribute := f.labelAttribute()
	if f.Options.Labels == "" {
		for _, node := range f.nodes {
			if node.label != "" && node.label != node.id {
				f.Warn("the labels are the nodes' ids; to use their attribute %s instead, give --labels %q", scan.Excerpt(attribute), attribute)
				break
			}
		}
		return nil
	}
	if attribute == "" {
		var names []string
		for _, key := range f.nodeKeys {
			names = append(names, key.Name)
		}
		return f.ErrorfAt(0, "the nodes have no attribute %q%s", f.Options.Labels, suggest.Hint(f.Options.Labels, names))
	}
	taken := map[string]bool{}
	for v, id := range f.Labels {
		node := cmp.Or(f.nodes[f.named.Index(id)], &graphMLNode{id: id})
		label := scan.CanonicalLabel(node.label)
		if label == "" || taken[label] {
			return f.ErrorfAt(node.line, "the node %s has no %s, or shares it with another", scan.Excerpt(node.id), scan.Excerpt(attribute))
		}
		taken[label] = true
		f.Labels[v] = label
	}
	return nil
}
