package main

import (
	"github.com/cutwork-dev/cutwork/operators/internal/asm/heat"
	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

// sweep holds the registers that every kernel of package lanes uses. A row of 32 lanes is two vectors.
type sweep struct {
	spins, program    scalar
	own               scalar // the vertex in turn
	heat, pool        scalar
	state, multiplier scalar
	increment         scalar
	flipBits          vector // 0xfe in each byte, which turns +1 into -1 and back
}

func lanes() {
	kernel("narrow", sweep.narrow)
	kernel("short", func(s sweep) { s.decide(widen(16, s.weighted(16)...)) })
	kernel("long", func(s sweep) { s.decide(s.weighted(32)) })
	kernel("hub", sweep.hub)
	kernel("dense", sweep.dense)
	kernel("leader", sweep.leader)
	kernel("leadingHub", sweep.leadingHub)
}

// kernel emits a loop over a program. The body must put the label "vertex" where the work for one vertex begins.
func kernel(class string, body func(sweep)) {
	function(class+"NEON", spec.SweepSignature, func() {
		s := sweep{
			spins:      argument(param("spins").Base()),
			program:    argument(param("program").Base()),
			own:        argument(param("first")),
			heat:       argument(param("h")),
			flipBits:   filled(1, 0xfe)[0],
			multiplier: compute("MOVD $%d", heat.Multiplier),
			increment:  compute("MOVD $1"),
		}
		s.pool = compute("MOVD %d(%v)", heat.Pool, s.heat)
		s.state = compute("MOVD %d(%v)", heat.State, s.heat)
		end := compute("ADD %v<<2, %v", argument(param("program").Len()), s.program)
		body(s)
		emit("ADD $1, %v", s.own)
		emit("CMP %v, %v", end, s.program)
		emit("BLO vertex")
		emit("MOVD %v, %d(%v)", s.state, heat.State, s.heat)
	})
}

func (s sweep) read() scalar { return compute("MOVWU.P 4(%v)", s.program) }

func (s sweep) readPair() (first, second scalar) {
	first, second = newScalar(), newScalar()
	emit("LDPW.P 8(%v), (%v, %v)", s.program, first, second)
	return first, second
}

func (s sweep) row(at scalar) []vector {
	emit("ADD %v<<3, %v, %[1]v", at, s.spins)
	return load(2, at, 0)
}

func (s sweep) ownRow() scalar { return compute("ADD %v<<5, %v", s.own, s.spins) }

// noise steps the generator, and returns the address of the lanes' noise.
func (s sweep) noise() scalar {
	emit("MADD %v, %v, %v, %[3]v", s.multiplier, s.increment, s.state)
	return compute("ADD %v<<1, %v", compute("LSR $%d, %v", heat.PoolShift, s.state), s.pool)
}

// flip flips the lanes that are set in a mask of bytes.
func (s sweep) flip(row scalar, spins, mask []vector) {
	for i := range spins {
		eor.update(spins[i], and.update(mask[i], s.flipBits))
	}
	store(spins, row, 0)
}

// sum applies op to sums and each of the next count rows: the odd ones first, and then four at a time.
func (s sweep) sum(name string, count scalar, op instruction, sums []vector) {
	addRows := func(to, row []vector) []vector {
		return []vector{add.of(8).update(to[0], row[0]), add.of(8).update(to[1], row[1])}
	}
	two := func() []vector {
		first, second := s.readPair()
		return addRows(s.row(first), s.row(second))
	}
	take := func(rows []vector) {
		op.update(sums[0], rows[0])
		op.update(sums[1], rows[1])
	}
	emit("CBZ %v, %s_done", count, name)
	emit("TBZ $0, %v, %s_even", count, name)
	scope(func() { take(s.row(s.read())) })
	label(name + "_even")
	emit("TBZ $1, %v, %s_fours", count, name)
	scope(func() { take(two()) })
	label(name + "_fours")
	emit("LSR $2, %v", count)
	emit("CBZ %v, %s_done", count, name)
	repeat(name, count, func() { take(addRows(two(), two())) })
	label(name + "_done")
}

func (s sweep) narrow() {
	temperatures := load(4, s.heat, heat.Narrow)
	label("vertex")
	row := s.ownRow()
	spins := load(2, row, 0)
	s.flip(row, spins, s.acceptNarrow(s.narrowLosses(spins), temperatures))
}

// narrowLosses runs a narrow program. The loss is minus the field, times the spin.
func (s sweep) narrowLosses(spins []vector) []vector {
	losses := filled(2, 0)
	scope(func() {
		positives, negatives := s.readPair()
		s.sum("positive", positives, sub.of(8), losses)
		s.sum("negative", negatives, add.of(8), losses)
	})
	return []vector{mul.of(8).update(losses[0], spins[0]), mul.of(8).update(losses[1], spins[1])}
}

// acceptNarrow turns int8 losses into a mask of the lanes that flip.
func (s sweep) acceptNarrow(losses, temperatures []vector) []vector {
	scope(func() {
		thresholds := load(4, s.noise(), 0)
		for i, noise := range thresholds {
			sqdmulh.of(16).update(noise, temperatures[i]) // twice the threshold
		}
		for i, loss := range losses {
			cmge.of(8).into(loss, halve2.into(halve.update(thresholds[2*i]), thresholds[2*i+1]), loss)
		}
	})
	return losses
}

func widenBytes(width int, row []vector) []vector {
	for from := 8; from < width; from *= 2 {
		row = widen(from, row...)
	}
	return row
}

// weighted returns the fields in elements of some width. The program's weights are even, so a spin of +1 masks them to 0.
func (s sweep) weighted(width int) (fields []vector) {
	label("vertex")
	count, total := s.readPair()
	for range width / 4 {
		fields = append(fields, broadcast(32, total))
	}
	emit("CBZ %v, summed", count)
	repeat("term", count, func() {
		row := s.row(s.read())
		weight := broadcastNext(32, s.program)
		for i, spin := range widenBytes(width, row) {
			add.of(width).update(fields[i], and.update(spin, weight))
		}
	})
	label("summed")
	return fields
}

func (s sweep) hub() {
	label("vertex")
	runs := s.read()
	fields := filled(8, 0)
	repeat("run", runs, func() {
		weight := broadcastNext(32, s.program)
		sums := filled(2, 0)
		s.sum("equal", s.read(), add.of(8), sums)
		for i, sum := range widenBytes(32, sums) {
			mla.of(32).into(fields[i], sum, weight)
		}
	})
	s.decide(fields)
}

// accept turns the int32 losses of 16 lanes into masks of those that flip.
func (s sweep) accept(losses []vector, noise scalar, lane int) {
	scope(func() {
		temperatures := load(4, s.heat, heat.Wide+4*lane)
		for i, threshold := range widen(16, load(2, noise, 2*lane)...) {
			fmul.update(scvtf.update(threshold), temperatures[i])
			fcmge.into(losses[i], threshold, scvtf.update(losses[i]))
		}
	})
}

// decide flips the lanes by their fields, which are eight vectors of int32.
func (s sweep) decide(fields []vector) {
	row := s.ownRow()
	spins := load(2, row, 0)
	scope(func() {
		for i, against := range widenBytes(32, []vector{neg.of(8).on(spins[0]), neg.of(8).on(spins[1])}) {
			mul.of(32).update(fields[i], against)
		}
	})
	s.flip(row, spins, s.acceptWide(fields))
}

// acceptWide turns eight vectors of int32 losses into a mask of the lanes that flip.
func (s sweep) acceptWide(losses []vector) []vector {
	noise := s.noise()
	s.accept(losses[:4], noise, 0)
	s.accept(losses[4:], noise, 16)
	return toBytes(32, losses)
}
