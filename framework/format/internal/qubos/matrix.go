package qubos

import (
	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/graphs"
)

// ReadQUBOMatrix reads the Q of x'Qx, as a square, from NumPy or from Matrix Market.
func ReadQUBOMatrix(r *codec.Reader) error {
	if graphs.IsNumPy(r.Content) {
		return graphs.ReadNumPy(r)
	}
	if graphs.MatrixMarketBanner.MatchString(r.Preamble()) {
		return graphs.ReadMatrixMarket(r)
	}
	return graphs.ReadMatrix(r)
}
