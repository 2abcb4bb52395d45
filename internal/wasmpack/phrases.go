package wasmpack

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// phrase is a place in code.phrases.
type phrase uint16

// code is a module, taken apart.
type code struct {
	phrases [][]step
	text    []phrase
	streams [streamCount][]byte
}

// define adds a phrase.
func (c *code) define(parts ...[]step) phrase {
	c.phrases = append(c.phrases, slices.Concat(parts...))
	return phrase(len(c.phrases) - 1)
}

// joinCommonPairs shortens the text by making new phrases of the commonest
// pairs of old ones, again and again. This is known as byte-pair encoding.
func (c *code) joinCommonPairs() {
	const rounds, pairsEach = 40, 30
	for range rounds {
		// A pair is numbered first × n + second.
		n := len(c.phrases)
		joined := make([]phrase, n*n)
		for _, pair := range c.commonPairs(pairsEach) {
			joined[pair] = c.define(c.phrases[pair/n], c.phrases[pair%n])
		}
		shorter := c.text[:0]
		for i := 0; i < len(c.text); i++ {
			p := c.text[i]
			if i+1 < len(c.text) {
				if both := joined[int(p)*n+int(c.text[i+1])]; both != 0 {
					p = both
					i++
				}
			}
			shorter = append(shorter, p)
		}
		c.text = shorter
	}
}

// commonPairs returns some of the commonest pairs in the text. No two of them can overlap.
func (c *code) commonPairs(most int) (chosen []int) {
	n := len(c.phrases)
	counts := make([]int, n*n)
	for i := 1; i < len(c.text); i++ {
		counts[int(c.text[i-1])*n+int(c.text[i])]++
	}
	begins, ends := make([]bool, n), make([]bool, n)
	pairs := byCount(counts)
	for _, pair := range pairs[:min(most, len(pairs))] {
		first, second := pair/n, pair%n
		if !ends[first] && !begins[second] {
			begins[first], ends[second] = true, true
			chosen = append(chosen, pair)
		}
	}
	return chosen
}

// byCount returns the places of the counts that are not zero, largest first.
func byCount(counts []int) (places []int) {
	for i, count := range counts {
		if count > 0 {
			places = append(places, i)
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(counts[b], counts[a]) })
	return places
}

// encode writes the phrases that are used, and the text. The commonest come first, and so take one byte.
func (c *code) encode() (phrases, text []byte) {
	counts := make([]int, len(c.phrases))
	for _, p := range c.text {
		counts[p]++
	}
	ranks := make([]int, len(c.phrases))
	for rank, p := range byCount(counts) {
		ranks[p] = rank
		phrases = binary.AppendUvarint(phrases, uint64(len(c.phrases[p])))
		for _, s := range c.phrases[p] {
			phrases = binary.AppendUvarint(phrases, uint64(s))
		}
	}
	for _, p := range c.text {
		rank := ranks[p]
		for ; rank >= 255; rank -= 255 {
			text = append(text, 255)
		}
		text = append(text, byte(rank))
	}
	return phrases, text
}
