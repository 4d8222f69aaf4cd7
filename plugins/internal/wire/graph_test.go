package wire

import (
	"fmt"
	"io"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/plugins/internal/pluginv1"
)

func TestAGraphArrivesWhole(t *testing.T) {
	var edges []maxcut.Edge
	for i, text := range []string{"0.1", "1e-30", "-7e20", "0.333333333333333333333333"} {
		weight, _ := maxcut.ParseDecimal(text)
		edges = append(edges, maxcut.Edge{U: i, V: (i + 1) % 4, Weight: weight})
	}
	plain, err := maxcut.NewGraph(4, edges)
	if err != nil || !plain.Rounded() {
		t.Fatal("the graph is not rounded", err)
	}
	row := maxcut.Row{Sum: maxcut.Sum{Vertices: []int32{0, 2}, Coefficients: []int64{3, -1}}, Lower: 0, Upper: 2}
	sent, err := plain.WithConstraints(&maxcut.Constraints{Objective: plain, Variables: 3, Rows: []maxcut.Row{row}, Tightened: true})
	if err != nil {
		t.Fatal(err)
	}

	var pieces []*pluginv1.LoadGraphRequest
	err = SendGraph(sent, func(piece *pluginv1.LoadGraphRequest) error {
		pieces = append(pieces, piece)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	received, err := ReceiveGraph(func() (*pluginv1.LoadGraphRequest, error) {
		if len(pieces) == 0 {
			return nil, io.EOF
		}
		piece := pieces[0]
		pieces = pieces[1:]
		return piece, nil
	})
	if err != nil {
		t.Fatal(err)
	}

	describe := func(g *maxcut.Graph) string {
		_, weights := g.Neighbors(3)
		c := g.Constraints()
		return fmt.Sprint(g.Fingerprint(), g.Rounded(), g.Unit(), weights, c.Objective.Fingerprint(), c.Variables, c.Rows, c.Tightened, c.Integers)
	}
	if got, want := describe(received), describe(sent); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
