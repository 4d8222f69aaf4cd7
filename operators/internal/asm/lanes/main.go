// Command lanes generates the x86 kernels of package lanes. It is in a module of its
// own to keep avo out of the main one. portable.go is the specification.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/heat"
	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

// Predicates of the compare instructions.
const (
	lessOrEqual      = 2
	floatLessOrEqual = 0x12
	floatGreater     = 0x1e
)

func main() {
	avx2()
	denseAVX2()
	avx512()
	Generate()
}

// sweep holds the registers that every kernel uses.
type sweep struct {
	spins        Register
	own          GPVirtual // the row of the vertex in turn, scaled as in a program
	program, end Register
	heat, pool   Register
	state        Register
	multiplier   Register
	scale        uint8 // from a program's rows to bytes
}

func begin(name string, scale uint8) *sweep {
	TEXT(name, NOSPLIT, spec.SweepSignature)
	s := &sweep{
		spins:      Load(Param("spins").Base(), GP64()),
		program:    Load(Param("program").Base(), GP64()),
		end:        Load(Param("program").Len(), GP64()),
		heat:       Load(Param("h"), GP64()),
		own:        GP64(),
		pool:       GP64(),
		state:      GP64(),
		multiplier: GP64(),
		scale:      scale,
	}
	Load(Param("first"), s.own)
	SHLQ(Imm(2), s.own)
	LEAQ(Mem{Base: s.program, Index: s.end, Scale: 4}, s.end)
	MOVQ(Mem{Base: s.heat, Disp: heat.Pool}, s.pool)
	MOVQ(Mem{Base: s.heat, Disp: heat.State}, s.state)
	MOVQ(U64(heat.Multiplier), s.multiplier)
	return s
}

func (s *sweep) row(at Register) Mem { return Mem{Base: s.spins, Index: at, Scale: s.scale} }

// word returns the address of a word of the program that is still to come.
func (s *sweep) word(ahead int) Mem { return Mem{Base: s.program, Disp: 4 * ahead} }

func (s *sweep) read(ahead int) GPVirtual {
	word := GP64()
	MOVL(s.word(ahead), word.As32())
	return word
}

func (s *sweep) skip(words int) { ADDQ(Imm(uint64(4*words)), s.program) }

// eachTerm emits a loop over the next count terms of the program, unrolled four times. A term
// has a number of words, of which the first is its row. The body gets the term's place among the
// four, so that it can spread the terms over several sums, whose additions need not wait for each other.
func (s *sweep) eachTerm(label string, count GPVirtual, words int, body func(place int, row Mem)) {
	take := func(terms int) {
		for i := range terms {
			body(i, s.row(s.read(words*i)))
		}
		s.skip(words * terms)
	}
	done := label + "_done"
	Comment(fmt.Sprintf("The %s terms: the odd ones first, then four at a time.", label))
	TESTQ(count, count)
	JZ(LabelRef(done))
	for _, terms := range []int{1, 2} {
		skip := fmt.Sprintf("%s_after_%d", label, terms)
		TESTB(Imm(uint64(terms)), count.As8())
		JZ(LabelRef(skip))
		take(terms)
		Label(skip)
	}
	SHRQ(Imm(2), count)
	JZ(LabelRef(done))
	Label(label + "_loop")
	take(4)
	DECQ(count)
	JNZ(LabelRef(label + "_loop"))
	Label(done)
}

// noise steps the generator, and returns the address of the lanes' noise.
func (s *sweep) noise() Mem {
	place := GP64()
	IMULQ(s.multiplier, s.state)
	INCQ(s.state)
	MOVQ(s.state, place)
	SHRQ(Imm(heat.PoolShift), place)
	return Mem{Base: s.pool, Index: place, Scale: 2}
}

// threshold returns noise times temperature in float32, from some lane on.
func (s *sweep) threshold(noise Mem, lane int, vector func() VecVirtual) VecVirtual {
	threshold := vector()
	VPMOVSXWD(noise.Offset(2*lane), threshold)
	VCVTDQ2PS(threshold, threshold)
	VMULPS(Mem{Base: s.heat, Disp: heat.Wide + 4*lane}, threshold, threshold)
	return threshold
}

// finish goes on to the next vertex, or returns.
func (s *sweep) finish() {
	ADDQ(Imm(4), s.own)
	CMPQ(s.program, s.end)
	JB(LabelRef("vertex"))

	MOVQ(s.state, Mem{Base: s.heat, Disp: heat.State})
	VZEROUPPER()
	RET()
}

// vectors returns some new vectors, each set up by prepare.
func vectors(count int, vector func() VecVirtual, prepare func(VecVirtual)) []VecVirtual {
	all := make([]VecVirtual, count)
	for i := range all {
		all[i] = vector()
		prepare(all[i])
	}
	return all
}

func constant(name string, words ...uint32) Mem {
	data := GLOBL(name, RODATA|NOPTR)
	for i, word := range words {
		DATA(4*i, U32(word))
	}
	return data
}
