package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/heat"
)

// wordOfLanes is the size in bytes of 64 vertices in every lane.
const wordOfLanes = 8 * heat.Width

// locate returns the address of the vertex's words, and sets its bit in each word of a vector.
func (s *sweep) locate(bit VecVirtual) GPVirtual {
	Comment("Find the vertex's word and bit.")
	own, mask := GP64(), GP64()
	MOVQ(s.own, own)
	SHRQ(Imm(2), own)
	XORQ(mask, mask)
	BTSQ(own, mask)
	VMOVQ(mask, bit.AsX())
	VPBROADCASTQ(bit.AsX(), bit)
	SHRQ(Imm(6), own)
	IMUL3Q(U32(wordOfLanes), own, own)
	ADDQ(s.spins, own)
	return own
}

// dense works on a word for each lane, so eight vectors hold 64 vertices in every lane.
func (s masks) dense() {
	Label("vertex")
	planes := s.read(0)
	words := s.read(1)
	strength := ZMM()
	against := vectors(8, ZMM, zeroZMM)
	VPBROADCASTQ(s.word(2), strength)
	s.skip(4)

	Label("plane")
	left, at := GP64(), GP64()
	MOVQ(words, left)
	MOVQ(s.spins, at)
	for _, sum := range against {
		VPADDQ(sum, sum, sum)
	}
	Label("word")
	negative, present := ZMM(), ZMM()
	VPBROADCASTQ(s.word(0), negative)
	VPBROADCASTQ(s.word(2), present)
	for i, sum := range against {
		const xorThenAnd = 0x28
		x := ZMM()
		VMOVDQU64(Mem{Base: at, Disp: 64 * i}, x)
		VPTERNLOGQ(Imm(xorThenAnd), present, negative, x)
		VPOPCNTQ(x, x)
		VPADDQ(x, sum, sum)
	}
	s.skip(4)
	ADDQ(U32(wordOfLanes), at)
	DECQ(left)
	JNZ(LabelRef("word"))
	DECQ(planes)
	JNZ(LabelRef("plane"))

	bit := ZMM()
	own := s.locate(bit)
	noise := s.noise()
	for i, loss := range against {
		x := ZMM()
		sides, flips := K(), K()
		rounded := YMM()
		VMOVDQU64(Mem{Base: own, Disp: 64 * i}, x)
		VPTESTMQ(bit, x, sides)
		VPADDQ(loss, loss, loss)
		VPSUBQ(strength, loss, loss)
		VPSUBQ(loss, s.zero, sides, loss)
		VCVTQQ2PS(loss, rounded)
		VCMPPS(Imm(floatLessOrEqual), s.threshold(noise, 8*i, YMM), rounded, flips)
		VPXORQ(bit, x, flips, x)
		VMOVDQU64(x, Mem{Base: own, Disp: 64 * i})
	}
}

// denseAVX2 counts bits by looking up four at a time, since AVX2 has no instruction for it.
// It takes 16 lanes in each pass, because there are too few registers for more.
func denseAVX2() {
	counts := constant("bitsInNibble", 0x02010100, 0x03020201, 0x03020201, 0x04030302)
	low := constant("lowNibbles", 0x0f0f0f0f)
	s := begin("denseAVX2", 8)
	table := YMM()
	nibbles := YMM()
	zero := newZeroYMM()
	VBROADCASTI128(counts, table)
	VPBROADCASTD(low, nibbles)

	Label("vertex")
	noise := s.noise()
	masks := GP64()
	for lane := 0; lane < heat.Width; lane += 16 {
		plane, word := fmt.Sprint("plane_", lane), fmt.Sprint("word_", lane)
		planes := s.read(0)
		against := vectors(4, YMM, zeroYMM)
		LEAQ(s.word(4), masks)

		Label(plane)
		left := s.read(1)
		at := GP64()
		MOVQ(s.spins, at)
		for _, sum := range against {
			VPADDQ(sum, sum, sum)
		}
		Label(word)
		negative, presentLow, presentHigh := YMM(), YMM(), YMM()
		VPBROADCASTQ(Mem{Base: masks}, negative)
		VPBROADCASTQ(Mem{Base: masks, Disp: 8}, presentLow)
		VPSRLQ(Imm(4), presentLow, presentHigh)
		VPAND(nibbles, presentLow, presentLow)
		VPAND(nibbles, presentHigh, presentHigh)
		for i, sum := range against {
			x, high := YMM(), YMM()
			VPXOR(Mem{Base: at, Disp: 8*lane + 32*i}, negative, x)
			VPSRLQ(Imm(4), x, high)
			VPAND(presentLow, x, x)
			VPAND(presentHigh, high, high)
			VPSHUFB(x, table, x)
			VPSHUFB(high, table, high)
			VPADDB(high, x, x)
			VPSADBW(zero, x, x)
			VPADDQ(x, sum, sum)
		}
		ADDQ(Imm(16), masks)
		ADDQ(U32(wordOfLanes), at)
		DECQ(left)
		JNZ(LabelRef(word))
		DECQ(planes)
		JNZ(LabelRef(plane))
		s.decideDense(noise, lane, against)
	}
	MOVQ(masks, s.program)
	s.finish()
}

// decideDense flips four lanes for each vector of counts. Only the low half of each word means anything.
func (s *sweep) decideDense(noise Mem, first int, against []VecVirtual) {
	bit, strength := YMM(), YMM()
	own := s.locate(bit)
	VPBROADCASTD(s.word(2), strength)
	for i, loss := range against {
		lane := first + 4*i
		sides := YMM()
		threshold := YMM()
		temperature := YMM()
		x := Mem{Base: own, Disp: 8 * lane}
		VPAND(x, bit, sides)
		VPCMPEQQ(bit, sides, sides)
		VPADDD(loss, loss, loss)
		VPSUBD(strength, loss, loss)
		VPXOR(sides, loss, loss)
		VPSUBD(sides, loss, loss)
		VCVTDQ2PS(loss, loss)

		VPMOVSXWQ(noise.Offset(2*lane), threshold)
		VCVTDQ2PS(threshold, threshold)
		VPMOVZXDQ(Mem{Base: s.heat, Disp: heat.Wide + 4*lane}, temperature)
		VMULPS(temperature, threshold, threshold)
		VCMPPS(Imm(floatLessOrEqual), threshold, loss, loss)
		VMOVSLDUP(loss, loss)
		VPAND(bit, loss, loss)
		VPXOR(x, loss, loss)
		VMOVDQU(loss, x)
	}
}
