package relax

func init() { turn, products = turnNEON, productsNEON }

//go:noescape
func turnNEON(vectors []vector, v int, neighbors []int32, weights []float32, inertia, overshoot float32) float32

//go:noescape
func productsNEON(to []float32, vectors []vector, pairs []pair)
