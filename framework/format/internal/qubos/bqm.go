package qubos

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// bqm is what dimod's to_serializable makes of a binary quadratic model.
type bqm struct {
	Type    string `json:"type"`
	Version struct {
		Schema string `json:"bqm_schema"`
	} `json:"version"`
	UseBytes     bool              `json:"use_bytes"`
	IndexType    string            `json:"index_type"`
	BiasType     string            `json:"bias_type"`
	Variables    int               `json:"num_variables"`
	Interactions int               `json:"num_interactions"`
	Labels       []json.RawMessage `json:"variable_labels"`
	Vartype      string            `json:"variable_type"`
	Offset       maxcut.Decimal    `json:"offset"`
	Info         map[string]any    `json:"info"`
	Linear       []maxcut.Decimal  `json:"linear_biases"`
	Quadratic    []maxcut.Decimal  `json:"quadratic_biases"`
	Heads        []int             `json:"quadratic_head"`
	Tails        []int             `json:"quadratic_tail"`
}

var jsonObject = regexp.MustCompile(`^\s*\{\s*"`)

// IsBQM reports whether a text is the JSON of one of dimod's models.
func IsBQM(content string) bool {
	return jsonObject.MatchString(content) && strings.Contains(content, `"bqm_schema"`)
}

// ReadBQM reads a binary quadratic model of dimod, in schema 3.
func ReadBQM(r *codec.Reader) error {
	var b bqm
	err := json.Unmarshal([]byte(r.Content), &b)
	switch {
	case b.Version.Schema != "" && !strings.HasPrefix(b.Version.Schema, "3.") || b.UseBytes:
		return r.ErrorfAt(0, "cutwork reads schema 3 without bytes; load the model with dimod, and save its to_serializable() again")
	case err != nil:
		return r.JSONError(err, "a bias")
	case b.Vartype != "BINARY" && b.Vartype != "SPIN":
		return r.ErrorfAt(0, "variable_type is BINARY or SPIN, not %s", scan.Excerpt(b.Vartype))
	case len(b.Linear) != len(b.Labels) || len(b.Heads) != len(b.Quadratic) || len(b.Tails) != len(b.Quadratic):
		return r.ErrorfAt(0, "it has %d linear biases for %d labels, and %d quadratic biases for %d heads and %d tails",
			len(b.Linear), len(b.Labels), len(b.Quadratic), len(b.Heads), len(b.Tails))
	case b.Variables > len(b.Labels):
		return r.ErrorfAt(0, "it announces %d variables, and has %d", b.Variables, len(b.Labels))
	case b.Interactions > len(b.Quadratic):
		return r.ErrorfAt(0, "it announces %d interactions, and has %d", b.Interactions, len(b.Quadratic))
	case b.Vartype == "SPIN":
		r.Kind = maxcut.KindIsing
	}
	if err := readBQMLabels(r, b.Labels); err != nil {
		return err
	}
	if err := r.SetSize(len(b.Labels)); err != nil {
		return err
	}
	r.Builder.AddConstant(b.Offset)
	for v, bias := range b.Linear {
		if err := r.Add(v, v, bias); err != nil {
			return err
		}
	}
	for i, bias := range b.Quadratic {
		if b.Heads[i] == b.Tails[i] {
			return r.ErrorfAt(0, "quadratic bias %d has the same head and tail", i)
		}
		if err := r.Add(b.Heads[i], b.Tails[i], bias); err != nil {
			return err
		}
	}
	return nil
}

// readBQMLabels takes a string as it is, and a number or a list as its JSON.
func readBQMLabels(r *codec.Reader, raw []json.RawMessage) error {
	r.TypedLabels = raw
	seen := map[string]bool{}
	for _, message := range raw {
		var label string
		err := json.Unmarshal(message, &label)
		if err != nil || label == "" {
			var compact bytes.Buffer
			_ = json.Compact(&compact, message) // it has been parsed once
			label = compact.String()
		}
		if seen[label] {
			return r.ErrorfAt(0, "two variables have the label %s", scan.Excerpt(label))
		}
		seen[label] = true
		r.Labels = append(r.Labels, label)
	}
	return nil
}

// WriteBQM writes what [ReadBQM] reads. A label keeps any type that it had, and otherwise one that is an integer is written as a number.
func WriteBQM(w *codec.Writer) error {
	linear, pairs := w.LinearAndPairs()
	b := bqm{
		Type:         "BinaryQuadraticModel",
		IndexType:    "int32",
		BiasType:     "float64",
		Variables:    w.Variables,
		Interactions: len(pairs),
		Vartype:      vartypeOf(w.Kind),
		Offset:       w.Constant,
		Info:         map[string]any{},
		Linear:       linear,
		Quadratic:    []maxcut.Decimal{},
		Heads:        []int{},
		Tails:        []int{},
	}
	b.Version.Schema = "3.0.0"
	for v := range w.Variables {
		label, _ := json.Marshal(w.Label(v)) // a string cannot fail
		if n, ok := scan.PlainInteger(w.Label(v)); ok && fmt.Sprint(n) == w.Label(v) {
			label = []byte(w.Label(v))
		}
		b.Labels = append(b.Labels, label)
	}
	if w.Source.TypedLabels != nil {
		b.Labels = w.Source.TypedLabels
	}
	for _, t := range pairs {
		b.Quadratic = append(b.Quadratic, t.Coefficient)
		b.Heads = append(b.Heads, t.I)
		b.Tails = append(b.Tails, t.J)
	}
	return json.NewEncoder(w.Out).Encode(b)
}
