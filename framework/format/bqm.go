package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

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

func isBQM(content string) bool {
	return jsonObject.MatchString(content) && strings.Contains(content, `"bqm_schema"`)
}

func readBQM(r *reader) error {
	var b bqm
	err := json.Unmarshal([]byte(r.Content), &b)
	switch {
	case b.Version.Schema != "" && !strings.HasPrefix(b.Version.Schema, "3.") || b.UseBytes:
		return fileError(r.file, 0, errors.New("cutwork reads schema 3 without bytes; load the model with dimod, and save its to_serializable() again"))
	case err != nil:
		return r.jsonError(err, "a bias")
	case b.Vartype != "BINARY" && b.Vartype != "SPIN":
		return fileError(r.file, 0, fmt.Errorf("variable_type is BINARY or SPIN, not %s", excerpt(b.Vartype)))
	case len(b.Linear) != len(b.Labels) || len(b.Heads) != len(b.Quadratic) || len(b.Tails) != len(b.Quadratic):
		return fileError(r.file, 0, fmt.Errorf("it has %d linear biases for %d labels, and %d quadratic biases for %d heads and %d tails",
			len(b.Linear), len(b.Labels), len(b.Quadratic), len(b.Heads), len(b.Tails)))
	case b.Vartype == "SPIN":
		r.kind = maxcut.KindIsing
	}
	if err := errors.Join(r.readBQMLabels(b.Labels), r.setSize(len(b.Labels))); err != nil {
		return err
	}
	r.builder.AddConstant(b.Offset)
	for v, bias := range b.Linear {
		if err := r.add(v, v, bias); err != nil {
			return err
		}
	}
	for i, bias := range b.Quadratic {
		if b.Heads[i] == b.Tails[i] {
			return fileError(r.file, 0, fmt.Errorf("quadratic bias %d has the same head and tail", i))
		}
		if err := r.add(b.Heads[i], b.Tails[i], bias); err != nil {
			return err
		}
	}
	return nil
}

// readBQMLabels takes a string as it is, and a number or a list as its JSON.
func (r *reader) readBQMLabels(raw []json.RawMessage) error {
	seen := map[string]bool{}
	for _, message := range raw {
		var label string
		if json.Unmarshal(message, &label) != nil || label == "" {
			var compact bytes.Buffer
			_ = json.Compact(&compact, message) // it has been parsed once
			label = compact.String()
		}
		if seen[label] {
			return fileError(r.file, 0, fmt.Errorf("two variables have the label %s", excerpt(label)))
		}
		seen[label], r.labels = true, append(r.labels, label)
	}
	return nil
}

func writeBQM(w *writer) error {
	linear, pairs := w.split()
	b := bqm{
		Type: "BinaryQuadraticModel", IndexType: "int32", BiasType: "float64", Variables: w.variables, Interactions: len(pairs),
		Vartype: vartypeOf(w.kind), Offset: w.constant, Info: map[string]any{}, Linear: linear,
		Quadratic: []maxcut.Decimal{}, Heads: []int{}, Tails: []int{},
	}
	b.Version.Schema = "3.0.0"
	for v := range w.variables {
		label, _ := json.Marshal(w.label(v)) // a string cannot fail
		if n, ok := plainInteger(w.label(v)); ok && fmt.Sprint(n) == w.label(v) {
			label = []byte(w.label(v))
		}
		b.Labels = append(b.Labels, label)
	}
	for _, t := range pairs {
		b.Quadratic, b.Heads, b.Tails = append(b.Quadratic, t.Coefficient), append(b.Heads, t.I), append(b.Tails, t.J)
	}
	return json.NewEncoder(w.out).Encode(b)
}
