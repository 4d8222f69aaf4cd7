package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/heat"
)

// masks is a sweep over rows of 64 bits, which serve as the masks of additions.
// A field is the vertex's total weight, less twice its weight to side 1.
type masks struct {
	*sweep
	zero VecVirtual
}

func avx512() {
	order := constant("packedQwords", 0, 0, 2, 0, 4, 0, 6, 0, 1, 0, 3, 0, 5, 0, 7, 0)
	for _, kernel := range []struct {
		name string
		body func(masks)
	}{
		{"narrow", func(s masks) { s.narrow(order) }},
		{"short", masks.short},
		{"long", masks.long},
		{"hub", masks.hub},
		{"dense", masks.dense},
	} {
		s := masks{sweep: begin(kernel.name+"AVX512", 2), zero: ZMM()}
		zeroZMM(s.zero)
		kernel.body(s)
		s.finish()
	}
}

func zeroZMM(v VecVirtual) { VPXORD(v, v, v) }

func loadMask(load func(Op, Op), from Mem) OpmaskVirtual {
	mask := K()
	load(from, mask)
	return mask
}

// twos returns a vector with 2 in each byte.
func twos() VecVirtual {
	two, vector := GP32(), ZMM()
	MOVL(U32(2), two)
	VPBROADCASTB(two, vector)
	return vector
}

// count reads the next rows of the program, and deals them to four sums in turn.
// It applies op with step to the sum, in the lanes where the row is on side 1.
func (s masks) count(label string, rows GPVirtual, op func(...Op), step VecVirtual, sums []VecVirtual) {
	s.eachTerm(label, rows, 1, func(place int, row Mem) { op(step, sums[place], loadMask(KMOVQ, row), sums[place]) })
}

// startSums returns four sums of bytes that add up to a number.
func startSums(number GPVirtual) []VecVirtual {
	first := ZMM()
	VPBROADCASTB(number.As32(), first)
	return append([]VecVirtual{first}, vectors(3, ZMM, zeroZMM)...)
}

func joinSums(sums []VecVirtual) VecVirtual {
	VPADDB(sums[1], sums[0], sums[0])
	VPADDB(sums[3], sums[2], sums[2])
	VPADDB(sums[2], sums[0], sums[0])
	return sums[0]
}

func (s masks) narrow(packedOrder Mem) {
	low, high := ZMM(), ZMM()
	order := ZMM()
	two := twos()
	VMOVDQU64(Mem{Base: s.heat, Disp: heat.Narrow}, low)
	VMOVDQU64(Mem{Base: s.heat, Disp: heat.Narrow + 64}, high)
	VMOVDQU64(packedOrder, order)

	Label("vertex")
	positives := s.read(0)
	negatives := s.read(1)
	minusTotal := GP64()
	s.skip(2)
	MOVQ(negatives, minusTotal)
	SUBQ(positives, minusTotal)
	sums := startSums(minusTotal)
	s.count("positive", positives, VPADDB, two, sums)
	s.count("negative", negatives, VPSUBB, two, sums)

	Comment("Minus the field is the loss on side 0.")
	loss := joinSums(sums)
	sides := loadMask(KMOVQ, s.row(s.own))
	flips := K()
	VPSUBB(loss, s.zero, sides, loss)

	noise := s.noise()
	threshold, upper := ZMM(), ZMM()
	VPMULHW(noise, low, threshold)
	VPMULHW(noise.Offset(64), high, upper)
	VPACKSSWB(upper, threshold, threshold)
	VPERMQ(threshold, order, threshold)
	VPCMPB(Imm(lessOrEqual), threshold, loss, flips)
	KXORQ(flips, sides, sides)
	KMOVQ(sides, s.row(s.own))
}

// weighted runs a short or long program, and returns the fields in count vectors. Each is masked by its own part of a row.
func (s masks) weighted(count int, load func(Op, Op), add func(...Op)) []VecVirtual {
	Label("vertex")
	terms := s.read(0)
	fields := vectors(count, ZMM, func(v VecVirtual) { VPBROADCASTD(s.word(1), v) })
	sums := [][]VecVirtual{fields, vectors(count, ZMM, zeroZMM)}
	s.skip(2)
	s.eachTerm("weighted", terms, 2, func(place int, row Mem) {
		weight := ZMM()
		VPBROADCASTD(s.word(2*place+1), weight)
		for i, sum := range sums[place%2] {
			add(weight, sum, loadMask(load, row.Offset(8/count*i)), sum)
		}
	})
	for i, field := range fields {
		add(sums[1][i], field, field)
	}
	return fields
}

func (s masks) short() {
	var fields []VecVirtual
	for _, words := range s.weighted(2, KMOVD, VPADDW) {
		low, high := ZMM(), ZMM()
		VPMOVSXWD(words.AsY(), low)
		VEXTRACTI64X4(Imm(1), words, high.AsY())
		VPMOVSXWD(high.AsY(), high)
		fields = append(fields, low, high)
	}
	s.decide(fields)
}

func (s masks) long() { s.decide(s.weighted(4, KMOVW, VPADDD)) }

func (s masks) hub() {
	two := twos()
	Label("vertex")
	runs := s.read(0)
	fields := vectors(4, ZMM, zeroZMM)
	s.skip(1)

	Label("run")
	weight := ZMM()
	count := s.read(1)
	VPBROADCASTD(s.word(0), weight)
	s.skip(2)
	sums := startSums(count)
	s.count("equal", count, VPSUBB, two, sums)
	sum := joinSums(sums)
	for i, field := range fields {
		quarter := ZMM()
		VEXTRACTI32X4(Imm(uint64(i)), sum, quarter.AsX())
		VPMOVSXBD(quarter.AsX(), quarter)
		VPMULLD(weight, quarter, quarter)
		VPADDD(quarter, field, field)
	}
	DECQ(runs)
	JNZ(LabelRef("run"))
	s.decide(fields)
}

// decide flips the lanes by their fields, which are four vectors of int32.
func (s masks) decide(fields []VecVirtual) {
	noise := s.noise()
	var halves []OpmaskVirtual
	for i, field := range fields {
		sides := loadMask(KMOVW, s.row(s.own).Offset(2*i))
		loss := ZMM()
		flips := K()
		VPSUBD(field, s.zero, loss)
		VMOVDQA32(field, sides, loss)
		VCVTDQ2PS(loss, loss)
		VCMPPS(Imm(floatLessOrEqual), s.threshold(noise, 16*i, ZMM), loss, flips)
		KXORW(flips, sides, sides)
		if i%2 == 0 {
			halves = append(halves, sides)
		} else {
			KUNPCKWD(halves[i/2], sides, halves[i/2])
		}
	}
	// One store, since a later load of the whole row cannot be forwarded from several.
	KUNPCKDQ(halves[0], halves[1], halves[0])
	KMOVQ(halves[0], s.row(s.own))
}
