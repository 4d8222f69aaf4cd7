package study

import (
	"fmt"

	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
)

// Generator holds the arguments of a function of package generate.
type Generator struct {
	Kind    string `json:"kind"`
	Seed    uint64 `json:"seed"`
	Weights string `json:"weights"`

	Vertices int     `json:"vertices,omitempty"`
	Edges    int     `json:"edges,omitempty"`
	Layers   int     `json:"layers,omitempty"`
	Colours  int     `json:"colours,omitempty"`
	Cities   int     `json:"cities,omitempty"`
	Shape    string  `json:"shape,omitempty"`
	Density  float64 `json:"density,omitempty"`
	Noise    float64 `json:"noise,omitempty"`
}

func (g *Generator) build() (*maxcut.Problem, error) {
	weights, err := generate.ParseWeights(g.Weights)
	if err != nil {
		return nil, err
	}
	switch g.Kind {
	case "independent-set":
		return generate.IndependentSet(g.Seed, g.Vertices, g.Edges, weights)
	case "colouring":
		return generate.Colouring(g.Seed, g.Vertices, g.Edges, g.Colours, weights)
	case "tour":
		return generate.Tour(g.Seed, g.Cities, weights)
	}
	graph, err := g.buildGraph(weights)
	if err != nil {
		return nil, err
	}
	return maxcut.NewCutProblem(graph), nil
}

func (g *Generator) buildGraph(weights generate.Weights) (*maxcut.Graph, error) {
	switch g.Kind {
	case "random":
		return generate.Random(g.Seed, g.Vertices, g.Edges, weights)
	case "toroidal":
		shape, err := generate.ParseShape(g.Shape)
		if err != nil {
			return nil, err
		}
		return generate.Toroidal(g.Seed, shape, weights)
	case "planar":
		return generate.Planar(g.Seed, g.Vertices, g.Layers, weights)
	case "dense":
		return generate.Dense(g.Seed, g.Vertices, g.Density, weights)
	case "planted":
		graph, _, err := generate.Planted(g.Seed, g.Vertices, g.Edges, g.Noise, weights)
		return graph, err
	default:
		return nil, fmt.Errorf("there is no kind of graph %q", g.Kind)
	}
}

// readGenerated adds an instance "NAME-SEED" for each seed of each table [generate.NAME].
func (r *reader) readGenerated() {
	tables := r.root.Table("generate")
	for _, name := range tables.Node.Keys() {
		t := tables.Table(name)
		if !t.Has("kind") { // or its other keys would be taken for the fault
			t.Failf("", "%skind is missing", t.Prefix)
		}
		kind := config.OneOf(t, "kind", "random", "toroidal", "planar", "dense", "planted", "independent-set", "colouring", "tour")
		t.Allow(append([]string{"kind", "weights", "seeds"}, rules.KeysOfKind[kind]...)...)
		for _, key := range append([]string{"kind", "weights"}, rules.KeysOfKind[kind]...) {
			if t.First == nil && !t.Has(key) && key != "layers" {
				t.Failf("", "%s%s is missing", t.Prefix, key)
			}
		}
		if t.First != nil {
			return
		}
		var unbounded operator.Range
		template := Generator{
			Kind:     kind,
			Weights:  fmt.Sprint(t.Node.Child("weights").Value),
			Shape:    t.Text("shape"),
			Vertices: t.Integer("vertices", 0, unbounded),
			Edges:    t.Integer("edges", 0, unbounded),
			Layers:   t.Integer("layers", 0, unbounded),
			Colours:  t.Integer("colours", 0, unbounded),
			Cities:   t.Integer("cities", 0, unbounded),
			Density:  t.Number("density", 0, unbounded),
			Noise:    t.Number("noise", 0, unbounded),
		}
		if kind == "planar" && !t.Has("layers") {
			template.Layers = 2 // as for the command
		}
		for _, seed := range readSeeds(t, 1) {
			generator := template
			generator.Seed = seed
			in := Instance{Instance: result.Instance{Name: fmt.Sprint(name, "-", seed)}, Group: name, Generator: &generator}
			if err := r.addInstance(in); err != nil {
				t.Failf("", "%w", err)
				return
			}
		}
	}
}
