package main

import (
	"bytes"
	"fmt"
	"log"
	"slices"

	"github.com/mmcloughlin/avo/gotypes"
)

// avo writes only x86, so this file has the few of its features that the arm64 kernels need.
var (
	output    bytes.Buffer
	signature *gotypes.Signature // of the function being written
	taken     struct{ scalars, vectors int }
)

type (
	scalar int
	vector int
)

func (r scalar) String() string { return fmt.Sprintf("R%d", int(r)) }
func (v vector) String() string { return fmt.Sprintf("V%d", int(v)) }

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// emit writes an instruction in Go's syntax, in which the destination comes last.
func emit(format string, operands ...any) { fmt.Fprintf(&output, "\t"+format+"\n", operands...) }

func label(name string) { fmt.Fprintf(&output, "\n%s:\n", name) }

func function(name, goSignature string, body func()) {
	signature = must(gotypes.ParseSignature(goSignature))
	fmt.Fprintf(&output, "\n// func %s%s\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d\n", name, signature, signature.Bytes())
	scope(body)
	emit("RET")
}

// scope frees the registers that its body takes.
func scope(body func()) {
	before := taken
	body()
	taken = before
}

func newScalar() scalar {
	// The other registers belong to Go or to the system.
	free := []scalar{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26}
	taken.scalars++
	return free[taken.scalars-1]
}

func newVector() vector {
	taken.vectors++
	if taken.vectors > 32 {
		log.Fatal("the vector registers have run out")
	}
	return vector(taken.vectors - 1)
}

func newVectors(count int) (all []vector) {
	for range count {
		all = append(all, newVector())
	}
	return all
}

func param(name string) gotypes.Component { return signature.Params().Lookup(name) }

// frame returns the move that suits the size of a parameter or a result, and its address.
func frame(c gotypes.Component) (move, address string) {
	basic := must(c.Resolve())
	return map[int64]string{2: "MOVH", 4: "MOVW", 8: "MOVD"}[gotypes.Sizes.Sizeof(basic.Type)], basic.Addr.Asm()
}

func argument(c gotypes.Component) scalar {
	r := newScalar()
	move, address := frame(c)
	emit("%s %s, %v", move, address, r)
	return r
}

func setResult(index int, r scalar) {
	move, address := frame(signature.Results().At(index))
	emit("%s %v, %s", move, r, address)
}

// compute emits an instruction with a new register as its destination, and returns that register.
func compute(format string, operands ...any) scalar {
	r := newScalar()
	emit(format+", %v", append(operands, r)...)
	return r
}

// repeat runs its body count times, which must be at least once, and leaves count at 0.
func repeat(name string, count scalar, body func()) {
	label(name)
	scope(body)
	emit("SUB $1, %v", count)
	emit("CBNZ %v, %s", count, name)
}

// load returns an even number of new vectors, read from memory.
func load(count int, base scalar, offset int) []vector {
	all := newVectors(count)
	for pair := range slices.Chunk(all, 2) {
		emit("FLDPQ %d(%v), (F%d, F%d)", offset, base, pair[0], pair[1])
		offset += 32
	}
	return all
}

func store(all []vector, base scalar, offset int) {
	for pair := range slices.Chunk(all, 2) {
		emit("FSTPQ (F%d, F%d), %d(%v)", pair[0], pair[1], offset, base)
		offset += 32
	}
}
