// Command panels generates the x86 kernels of package dense, whose portable.go is the specification.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

func main() {
	for _, set := range []instructionSet{avx512, avx2} {
		addRows(set, 8)
		addRows(set, 16)
		candidates(set)
		advance(set)
	}
	Generate()
}

// eachRow emits a loop over a list of rows, which may be empty. The body gets where each begins in the panel.
func eachRow(list, label string, panel, rowBytes Register, body func(row Mem)) {
	next := Load(Param(list).Base(), GP64())
	left := Load(Param(list).Len(), GP64())
	TESTQ(left, left)
	JZ(LabelRef(label + "Done"))
	Label(label)
	row := GP64()
	MOVL(Mem{Base: next}, row.As32())
	IMULQ(rowBytes, row)
	ADDQ(panel, row)
	body(Mem{Base: row})
	ADDQ(Imm(4), next)
	DECQ(left)
	JNZ(LabelRef(label))
	Label(label + "Done")
}

// addRows sums in registers of twice the weights' size. Where those are too few for a whole panel, it takes several passes.
func addRows(set instructionSet, weightBits int) {
	TEXT(fmt.Sprint("add", weightBits, set.name), NOSPLIT, spec.AddRowsSignature(weightBits))
	fields := Mem{Base: Load(Param("fields"), GP64())}
	panel := Load(Param("panel").Base(), GP64())
	rowBytes := Load(Param("stride"), GP64())
	widen, add, subtract := VPMOVSXBW, VPADDW, VPSUBW
	if weightBits == 16 {
		widen, add, subtract = VPMOVSXWD, VPADDD, VPSUBD
		ADDQ(rowBytes, rowBytes)
	}

	const mostSums = 8
	perSum := 8 * set.bytes / (2 * weightBits)
	perPass := min(spec.PanelWidth, mostSums*perSum)
	for first := 0; first < spec.PanelWidth; first += perPass {
		sums := set.zeros(perPass / perSum)
		for _, list := range []struct {
			name  string
			apply func(...Op)
		}{{"plus", add}, {"minus", subtract}} {
			eachRow(list.name, fmt.Sprint(list.name, first), panel, rowBytes, func(row Mem) {
				for i, sum := range sums {
					weights := set.vector()
					widen(row.Offset((first+i*perSum)*weightBits/8), weights)
					list.apply(weights, sum, sum)
				}
			})
		}

		at := fields.Offset(4 * first)
		for _, sum := range sums {
			for _, part := range set.asInt32(sum, 2*weightBits) {
				VPADDD(part, part, part)
				VPADDD(at, part, part)
				set.move(part, at)
				at = at.Offset(set.bytes)
			}
		}
	}
	VZEROUPPER()
	RET()
}

// returnBits emits the code for a panel, vector by vector, and returns what each gives as two words of bits.
func (set instructionSet) returnBits(bitsAt func(offset int) GPVirtual) {
	for word := range spec.PanelWidth / 64 {
		all := GP64()
		XORL(all.As32(), all.As32())
		for bit := 0; bit < 64; bit += set.bytes / 4 {
			some := bitsAt(4 * (64*word + bit))
			SHLQ(Imm(uint64(bit)), some)
			ORQ(some, all)
		}
		Store(all, ReturnIndex(word))
	}
	VZEROUPPER()
	RET()
}

func pointer(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

func candidates(set instructionSet) {
	TEXT("candidates"+set.name, NOSPLIT, spec.CandidatesSignature)
	fields, masks, least := pointer("fields"), pointer("masks"), pointer("least")
	set.returnBits(func(offset int) GPVirtual {
		mask := set.load(masks.Offset(offset))
		gains := set.vector()
		set.xor(fields.Offset(offset), mask, gains)
		VPSUBD(mask, gains, gains)
		return set.greater(gains, least.Offset(offset))
	})
}
