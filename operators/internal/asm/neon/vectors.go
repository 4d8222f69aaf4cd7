package main

import (
	"math"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

// parts is the number of registers that a vector of package relax fills.
const parts = 8

func vectors() {
	function("turnNEON", spec.TurnSignature, turn)
	function("productsNEON", spec.ProductsSignature, products)
}

func addressOf(vectors, v scalar) scalar {
	return compute("ADD %v<<%d, %v", v, spec.VectorShift, vectors)
}

func floatConstant(x float32) vector { return broadcast(32, compute("MOVW $%d", math.Float32bits(x))) }

// product returns an inner product in every element, summed in the order of the portable kernel.
func product(a, b []vector) vector {
	result := newVector()
	scope(func() {
		var halves [2][]vector
		for i := range a {
			halves[i%2] = append(halves[i%2], fmul.on(a[i], b[i]))
		}
		sum := pairwise(fadd, pairwise(fadd, pairwise(fadd, append(halves[0], halves[1]...))))[0]
		emit("VEXT $8, %v.B16, %[1]v.B16, %v.B16", sum, result)
		faddp.update(fadd.update(result, sum), result)
	})
	return result
}

// subtractMultiple does not fuse the product with the difference, since other CPUs could not.
func subtractMultiple(sum []vector, factor vector, at scalar) {
	scope(func() {
		for i, x := range load(parts, at, 0) {
			fsub.update(sum[i], fmul.update(x, factor))
		}
	})
}

func scale(all []vector, factor vector) {
	for _, x := range all {
		fmul.update(x, factor)
	}
}

func turn() {
	vectors := argument(param("vectors").Base())
	own := addressOf(vectors, argument(param("v")))
	sum := load(parts, own, 0)
	scale(sum, broadcast(32, argument(param("inertia"))))

	neighbors := argument(param("neighbors").Base())
	weights := argument(param("weights").Base())
	count := argument(param("neighbors").Len())
	emit("CBZ %v, pulled", count)
	repeat("neighbor", count, func() {
		subtractMultiple(sum, broadcastNext(32, weights), addressOf(vectors, compute("MOVWU.P 4(%v)", neighbors)))
	})
	label("pulled")

	length := fsqrt.update(product(sum, sum))
	setResult(0, lowWord(length))
	emit("CBZ %v, done", lowWord(fcmgt.on(length, floatConstant(spec.LeastPull))))
	subtractMultiple(sum, fmul.update(length, broadcast(32, argument(param("overshoot")))), own)
	scale(sum, fdiv.update(floatConstant(1), fsqrt.update(product(sum, sum))))
	store(sum, own, 0)
	label("done")
}

func products() {
	to := argument(param("to").Base())
	vectors := argument(param("vectors").Base())
	pairs := argument(param("pairs").Base())
	count := argument(param("pairs").Len())
	next := func() []vector { return load(parts, addressOf(vectors, compute("MOVWU.P 4(%v)", pairs)), 0) }
	emit("CBZ %v, done", count)
	repeat("pair", count, func() { emit("FMOVS.P F%d, 4(%v)", product(next(), next()), to) })
	label("done")
}
