package wire

import (
	"errors"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/plugins/internal/pluginv1"
)

func sendConstraints(c *maxcut.Constraints, send func(*pluginv1.LoadGraphRequest) error) error {
	message := &pluginv1.Constraints{
		Variables: int32(c.Variables), Tightened: c.Tightened,
		Rows: newSums(), Digits: newSums(), Spelled: newSums(), Integers: newSums(),
	}
	_ = SendGraph(c.Objective, func(piece *pluginv1.LoadGraphRequest) error {
		message.Objective = append(message.Objective, piece)
		return nil
	})
	for _, row := range c.Rows {
		addSum(message.Rows, row.Sum)
		message.Lower = append(message.Lower, row.Lower)
		message.Upper = append(message.Upper, row.Upper)
	}
	for _, s := range c.Spellings {
		addSum(message.Digits, s.Digits)
		addSum(message.Spelled, s.Of)
		message.Constants = append(message.Constants, s.Constant)
	}
	for _, digits := range c.Integers {
		addSum(message.Integers, digits)
	}
	packed, err := proto.Marshal(message)
	for piece := range slices.Chunk(packed, pieceSize) {
		if err == nil {
			err = send(&pluginv1.LoadGraphRequest{Constraints: piece})
		}
	}
	return err
}

func newSums() *pluginv1.Sums { return &pluginv1.Sums{Starts: []int32{0}} }

func addSum(to *pluginv1.Sums, s maxcut.Sum) {
	to.Vertices = append(to.Vertices, s.Vertices...)
	to.Coefficients = append(to.Coefficients, s.Coefficients...)
	to.Starts = append(to.Starts, int32(len(to.Vertices)))
}

var errRagged = errors.New("the arrays of the constraints do not fit each other")

// withConstraints puts a packed message behind a graph.
func withConstraints(g *maxcut.Graph, packed []byte) (*maxcut.Graph, error) {
	var message pluginv1.Constraints
	if err := proto.Unmarshal(packed, &message); err != nil {
		return nil, err
	}
	var objective graphPieces
	for _, piece := range message.GetObjective() {
		objective.add(piece)
	}
	plain, err := objective.graph()
	rows, rowsErr := sumsOf(message.GetRows(), len(message.GetLower()))
	digits, digitsErr := sumsOf(message.GetDigits(), len(message.GetConstants()))
	spelled, spelledErr := sumsOf(message.GetSpelled(), len(message.GetConstants()))
	if err := errors.Join(err, rowsErr, digitsErr, spelledErr); err != nil {
		return nil, err
	}
	if len(message.GetUpper()) != len(rows) {
		return nil, errRagged
	}

	c := &maxcut.Constraints{Objective: plain, Variables: int(message.GetVariables()), Tightened: message.GetTightened()}
	for i, sum := range rows {
		c.Rows = append(c.Rows, maxcut.Row{Sum: sum, Lower: message.GetLower()[i], Upper: message.GetUpper()[i]})
	}
	for i, constant := range message.GetConstants() {
		c.Spellings = append(c.Spellings, maxcut.Spelling{Digits: digits[i], Constant: constant, Of: spelled[i]})
	}
	if count := len(message.GetIntegers().GetStarts()) - 1; count > 0 {
		c.Integers, err = sumsOf(message.GetIntegers(), count)
		if err != nil {
			return nil, err
		}
	}
	return g.WithConstraints(c)
}

func sumsOf(packed *pluginv1.Sums, count int) ([]maxcut.Sum, error) {
	starts, vertices, coefficients := packed.GetStarts(), packed.GetVertices(), packed.GetCoefficients()
	if len(starts) != count+1 || starts[0] != 0 || !slices.IsSorted(starts) || int(starts[count]) != len(vertices) || len(coefficients) != len(vertices) {
		return nil, errRagged
	}
	sums := make([]maxcut.Sum, count)
	for i := range sums {
		sums[i] = maxcut.Sum{Vertices: vertices[starts[i]:starts[i+1]], Coefficients: coefficients[starts[i]:starts[i+1]]}
	}
	return sums, nil
}
