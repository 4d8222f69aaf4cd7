// Command vectors generates the x86 kernels of package relax, whose portable.go is the specification.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

// parts is the number of registers that a vector fills.
const parts = 4

func main() {
	turn()
	products()
	Generate()
}

func part(base Register, i int) Mem { return Mem{Base: base, Disp: 32 * i} }

// vectorAt returns the address of the vector whose index is in memory.
func vectorAt(vectors Register, index Mem) GPVirtual {
	address := GP64()
	MOVL(index, address.As32())
	SHLQ(Imm(spec.VectorShift), address)
	ADDQ(vectors, address)
	return address
}

// total adds up four registers, and leaves the sum in the first lane of what it returns.
func total(terms [parts]VecVirtual) VecVirtual {
	VADDPS(terms[1], terms[0], terms[0])
	VADDPS(terms[3], terms[2], terms[2])
	VADDPS(terms[2], terms[0], terms[0])
	sum, other := XMM(), XMM()
	VEXTRACTF128(Imm(1), terms[0], other)
	VADDPS(other, terms[0].AsX(), sum)
	VMOVHLPS(sum, sum, other)
	VADDPS(other, sum, sum)
	VMOVSHDUP(sum, other)
	VADDSS(other, sum, sum)
	return sum
}

func lengthOf(vector [parts]VecVirtual) VecVirtual {
	var squares [parts]VecVirtual
	for i, x := range vector {
		squares[i] = YMM()
		VMULPS(x, x, squares[i])
	}
	length := total(squares)
	VSQRTSS(length, length, length)
	return length
}

func constant(x float32) VecVirtual {
	bits, r := GP32(), XMM()
	MOVL(U32(math.Float32bits(x)), bits)
	VMOVD(bits, r)
	return r
}

// number returns the address of a parameter. Load would use an SSE instruction, which some CPUs are slow to mix with AVX.
func number(param string) Mem {
	resolved, _ := Param(param).Resolve()
	return resolved.Addr
}

// repeat emits a loop that runs once for each element of a slice parameter.
func repeat(param string, body func()) {
	left := Load(Param(param).Len(), GP64())
	TESTQ(left, left)
	JZ(LabelRef("done"))
	Label("next")
	body()
	DECQ(left)
	JNZ(LabelRef("next"))
	Label("done")
}

func turn() {
	TEXT("turnAVX2", NOSPLIT, spec.TurnSignature)
	vectors := Load(Param("vectors").Base(), GP64())
	own := Load(Param("v"), GP64())
	SHLQ(Imm(spec.VectorShift), own)
	ADDQ(vectors, own)
	var sums [parts]VecVirtual
	factor := YMM()
	VBROADCASTSS(number("inertia"), factor)
	for i := range sums {
		sums[i] = YMM()
		VMULPS(part(own, i), factor, sums[i])
	}

	neighbor := Load(Param("neighbors").Base(), GP64())
	weight := Load(Param("weights").Base(), GP64())
	repeat("neighbors", func() {
		other := vectorAt(vectors, Mem{Base: neighbor})
		VBROADCASTSS(Mem{Base: weight}, factor)
		for i, sum := range sums {
			term := YMM()
			VMULPS(part(other, i), factor, term)
			VSUBPS(term, sum, sum)
		}
		ADDQ(Imm(4), neighbor)
		ADDQ(Imm(4), weight)
	})

	length := lengthOf(sums)
	VUCOMISS(constant(spec.LeastPull), length)
	JBE(LabelRef("stay"))
	back, inverse := XMM(), XMM()
	VMULSS(number("overshoot"), length, back)
	VBROADCASTSS(back, factor)
	for i, sum := range sums {
		term := YMM()
		VMULPS(part(own, i), factor, term)
		VSUBPS(term, sum, sum)
	}
	VDIVSS(lengthOf(sums), constant(1), inverse)
	VBROADCASTSS(inverse, factor)
	for i, sum := range sums {
		VMULPS(factor, sum, sum)
		VMOVUPS(sum, part(own, i))
	}
	Label("stay")
	VZEROUPPER()
	Store(length, ReturnIndex(0))
	RET()
}

func products() {
	TEXT("productsAVX2", NOSPLIT, spec.ProductsSignature)
	to := Load(Param("to").Base(), GP64())
	vectors := Load(Param("vectors").Base(), GP64())
	pair := Load(Param("pairs").Base(), GP64())
	repeat("pairs", func() {
		first, second := vectorAt(vectors, Mem{Base: pair}), vectorAt(vectors, Mem{Base: pair, Disp: 4})
		var terms [parts]VecVirtual
		for i := range terms {
			terms[i] = YMM()
			VMOVUPS(part(first, i), terms[i])
			VMULPS(part(second, i), terms[i], terms[i])
		}
		VMOVSS(total(terms), Mem{Base: to})
		ADDQ(Imm(8), pair)
		ADDQ(Imm(4), to)
	})
	VZEROUPPER()
	RET()
}
