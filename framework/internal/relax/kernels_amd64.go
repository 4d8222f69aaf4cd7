package relax

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 {
		turn, products = turnAVX2, productsAVX2
	}
}

//go:noescape
func turnAVX2(vectors []vector, v int, neighbors []int32, weights []float32, inertia, overshoot float32) float32

//go:noescape
func productsAVX2(to []float32, vectors []vector, pairs []pair)
