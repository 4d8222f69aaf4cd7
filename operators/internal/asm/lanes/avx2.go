package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/heat"
)

// bytes is a sweep over rows of 32 bytes, each +1 or -1.
type bytes struct {
	*sweep
	flipBits VecVirtual // 0xfe in each byte, which turns +1 into -1 and back
	order    VecVirtual // undoes the shuffle of two packs
}

func avx2() {
	order := constant("packedDwords", 0, 4, 1, 5, 2, 6, 3, 7)
	for _, kernel := range []struct {
		name string
		body func(bytes)
	}{
		{"narrow", bytes.narrow},
		{"short", bytes.short},
		{"long", bytes.long},
		{"hub", bytes.hub},
		{"leader", bytes.leader},
		{"leadingHub", bytes.leadingHub},
	} {
		s := bytes{sweep: begin(kernel.name+"AVX2", 8), flipBits: YMM(), order: YMM()}
		VPCMPEQB(s.flipBits, s.flipBits, s.flipBits)
		VPADDB(s.flipBits, s.flipBits, s.flipBits)
		VMOVDQU(order, s.order)
		kernel.body(s)
		s.finish()
	}
}

func zeroYMM(v VecVirtual) { VPXOR(v, v, v) }

func newZeroYMM() VecVirtual { return vectors(1, YMM, zeroYMM)[0] }

// flip flips the lanes that are clear in keep.
func (s bytes) flip(keep VecVirtual) {
	VPANDN(s.flipBits, keep, keep)
	VPXOR(s.row(s.own), keep, keep)
	VMOVDQU(keep, s.row(s.own))
}

// sum applies op to the next count rows, and to two sums in turn.
func (s bytes) sum(label string, count GPVirtual, op func(...Op), sums []VecVirtual) {
	s.eachTerm(label, count, 1, func(place int, row Mem) { op(row, sums[place%2], sums[place%2]) })
}

func (s bytes) narrow() {
	keeps := s.narrowRule()
	Label("vertex")
	s.flip(keeps(s.narrowLoss(s.row(s.own))))
}

// narrowLoss runs a narrow program. The loss is minus the field, times the spin.
func (s bytes) narrowLoss(spin Op) VecVirtual {
	positives := s.read(0)
	negatives := s.read(1)
	sums := vectors(2, YMM, zeroYMM)
	s.skip(2)
	s.sum("positive", positives, VPSUBB, sums)
	s.sum("negative", negatives, VPADDB, sums)
	VPADDB(sums[1], sums[0], sums[0])
	VPSIGNB(spin, sums[0], sums[0])
	return sums[0]
}

// narrowRule loads the temperatures, and returns a function that turns losses into a mask of the lanes that keep their side.
func (s bytes) narrowRule() func(loss VecVirtual) VecVirtual {
	low, high := YMM(), YMM()
	VMOVDQU(Mem{Base: s.heat, Disp: heat.Narrow}, low)
	VMOVDQU(Mem{Base: s.heat, Disp: heat.Narrow + 32}, high)
	return func(loss VecVirtual) VecVirtual {
		Comment("The threshold is noise times temperature. It saturates at 127, which no loss exceeds.")
		noise := s.noise()
		threshold, upper := YMM(), YMM()
		VPMULHW(noise, low, threshold)
		VPMULHW(noise.Offset(32), high, upper)
		VPACKSSWB(upper, threshold, threshold)
		VPERMQ(Imm(0b11_01_10_00), threshold, threshold)
		VPCMPGTB(threshold, loss, loss)
		return loss
	}
}

// weighted runs a short or long program, and returns the fields in count vectors. widen extends the spins
// to the fields' width. The program's weights are even, so an AND with a spin of +1 gives 0.
func (s bytes) weighted(count int, widen, add func(...Op)) []VecVirtual {
	Label("vertex")
	terms := s.read(0)
	fields := vectors(count, YMM, func(v VecVirtual) { VPBROADCASTD(s.word(1), v) })
	s.skip(2)
	s.eachTerm("weighted", terms, 2, func(place int, row Mem) {
		weight := YMM()
		VPBROADCASTD(s.word(2*place+1), weight)
		for i, field := range fields {
			term := YMM()
			widen(row.Offset(32/count*i), term)
			VPAND(weight, term, term)
			add(term, field, field)
		}
	})
	return fields
}

func (s bytes) short() {
	var fields []VecVirtual
	for _, words := range s.weighted(2, VPMOVSXBW, VPADDW) {
		low, high := YMM(), YMM()
		VPMOVSXWD(words.AsX(), low)
		VEXTRACTI128(Imm(1), words, high.AsX())
		VPMOVSXWD(high.AsX(), high)
		fields = append(fields, low, high)
	}
	s.flip(s.keeps(fields))
}

func (s bytes) long() { s.flip(s.keeps(s.weighted(4, VPMOVSXBD, VPADDD))) }

func (s bytes) hub() {
	Label("vertex")
	runs := s.read(0)
	fields := vectors(4, YMM, zeroYMM)
	s.skip(1)

	Label("run")
	weight := YMM()
	count := s.read(1)
	sums := vectors(2, YMM, zeroYMM)
	VPBROADCASTD(s.word(0), weight)
	s.skip(2)
	s.sum("equal", count, VPADDB, sums)
	VPADDB(sums[1], sums[0], sums[0])
	for i, quarter := range quarters(sums[0]) {
		VPMULLD(weight, quarter, quarter)
		VPADDD(quarter, fields[i], fields[i])
	}
	DECQ(runs)
	JNZ(LabelRef("run"))
	s.flip(s.keeps(fields))
}

// quarters widens bytes to four vectors of int32.
func quarters(bytes VecVirtual) (wide []VecVirtual) {
	halves := []VecVirtual{bytes, YMM()}
	VEXTRACTI128(Imm(1), bytes, halves[1].AsX())
	for i := range 4 {
		quarter := YMM()
		VPSRLDQ(Imm(uint64(i%2*8)), halves[i/2].AsX(), quarter.AsX())
		VPMOVSXBD(quarter.AsX(), quarter)
		wide = append(wide, quarter)
	}
	return wide
}

// keeps turns fields, which are four vectors of int32, into a mask of the lanes that keep their side.
func (s bytes) keeps(fields []VecVirtual) VecVirtual {
	noise := s.noise()
	zero := newZeroYMM()
	for i, loss := range fields {
		spin := YMM()
		VPMOVSXBD(s.row(s.own).Offset(8*i), spin)
		VPSUBD(loss, zero, loss)
		VPSIGND(spin, loss, loss)
		VCVTDQ2PS(loss, loss)
		VCMPPS(Imm(floatGreater), s.threshold(noise, 8*i, YMM), loss, loss)
	}
	VPACKSSDW(fields[1], fields[0], fields[0])
	VPACKSSDW(fields[3], fields[2], fields[2])
	VPACKSSWB(fields[2], fields[0], fields[0])
	VPERMD(fields[0], s.order, fields[0])
	return fields[0]
}
