package main

import (
	"fmt"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/heat"
)

// wordShift gives the size in bytes of 64 vertices in every lane.
const wordShift = 9

// dense takes 16 lanes in each pass, because there are too few registers for more.
func (s sweep) dense() {
	label("vertex")
	noise := s.noise()
	masks := newScalar()
	own := compute("ADD %v<<%d, %v", compute("LSR $6, %v", s.own), wordShift, s.spins)
	ownBit := broadcast(64, compute("LSL %v, %v", s.own, s.increment))
	strength := broadcast(32, compute("MOVWU 8(%v)", s.program))
	for lane := 0; lane < heat.Width; lane += 16 {
		scope(func() {
			losses := s.countAgainst(masks, lane)
			words := load(8, own, 8*lane)
			for i, loss := range losses {
				scope(func() {
					side := uzp1.of(32).update(cmtst.of(64).on(words[2*i], ownBit), cmtst.of(64).on(words[2*i+1], ownBit))
					sub.of(32).update(add.of(32).update(loss, loss), strength)
					sub.of(32).update(eor.update(loss, side), side)
				})
			}
			s.accept(losses, noise, lane)
			for i, word := range words {
				flips := []instruction{zip1, zip2}[i%2].of(32).on(losses[i/2], losses[i/2])
				eor.update(word, and.update(flips, ownBit))
			}
			store(words, own, 8*lane)
		})
	}
	emit("MOVD %v, %v", masks, s.program)
}

// countAgainst returns, for 16 lanes, the weight of the edges on which side xor negative is 1. It leaves masks at the next program.
func (s sweep) countAgainst(masks scalar, lane int) []vector {
	against := filled(4, 0)
	emit("ADD $16, %v, %v", s.program, masks)
	repeat(fmt.Sprint("plane_", lane), compute("MOVWU (%v)", s.program), func() {
		counts := filled(8, 0)
		at := compute("ADD $%d, %v", 8*lane, s.spins)
		// A word adds at most 16 to an int16, and no dense graph that fits in memory has 4,096 words.
		repeat(fmt.Sprint("word_", lane), compute("MOVWU 4(%v)", s.program), func() {
			negative := broadcastNext(64, masks)
			present := broadcastNext(64, masks)
			for i, word := range load(8, at, 0) {
				eor.update(word, negative)
				and.update(word, present)
				uadalp.of(8).into(counts[i], cnt.update(word))
			}
			emit("ADD $%d, %v", 1<<wordShift, at)
		})
		for _, count := range counts {
			uaddlp.of(16).update(count)
		}
		for i, count := range pairwise(addp.of(32), counts) {
			add.of(32).update(add.of(32).update(against[i], against[i]), count)
		}
	})
	return against
}
