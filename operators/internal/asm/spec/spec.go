// Package spec holds what the x86 and the arm64 generators must agree on with the Go code that calls
// their kernels: constants and signatures. The tests of that code compare every kernel with the portable one.
package spec

import "fmt"

// SweepSignature is that of every kernel of package lanes. Its last parameter has the layout in package heat.
const SweepSignature = "func(spins []uint64, first int, program []int32, h *struct{})"

// The constants of package dense.
const (
	PanelWidth = 128 // in vertices
	Wall       = 1 << 14
	PullBits   = 12
)

// The signatures of the kernels of package dense.
var (
	CandidatesSignature = fmt.Sprintf("func(fields, masks, least *[%d]int32) (low, high uint64)", PanelWidth)
	AdvanceSignature    = fmt.Sprintf("func(positions, speeds, pulls, fields *[%d]int32, shift, limit, coupling int32) (low, high uint64)", PanelWidth)
)

// AddRowsSignature returns that of the kernel of package dense that adds rows of weights to a panel's fields.
func AddRowsSignature(weightBits int) string {
	return fmt.Sprintf("func(fields *[%d]int32, panel []int%d, stride int, plus, minus []int32)", PanelWidth, weightBits)
}

// The size of a tile of gains in package gaintable.
const (
	TileShift = 6
	TileBytes = 1 << TileShift
)

// AddRowSignature returns that of the kernel of package gaintable that adds a row of weights to the gains.
func AddRowSignature(weightBits, gainBits int) string {
	const format = "func(gains, masks []int%[1]d, own int%[1]d, tiles []int32, weights []int%[2]d, isWatched []uint8, added []int32) int"
	return fmt.Sprintf(format, gainBits, weightBits)
}

// HighestSignature returns that of the kernel of package gaintable that finds the highest gain.
func HighestSignature(gainBits int) string {
	return fmt.Sprintf("func(gains []int%[1]d, tiles []int32, ties []struct{}) (top int%[1]d, count int)", gainBits)
}

// The constants and the signatures of package relax.
const (
	VectorShift = 7 // a vector of 32 float32 has 1 << VectorShift bytes
	LeastPull   = 0x1p-50

	TurnSignature     = "func(vectors [][32]float32, v int, neighbors []int32, weights []float32, inertia, overshoot float32) float32"
	ProductsSignature = "func(to []float32, vectors [][32]float32, pairs [][2]int32)"
)
