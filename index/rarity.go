package index

import (
	"iter"

	"findls/internal/pack"
)

// A Rarity knows which short grams are rare in some texts, and so how many bits each gram sets.
//
// A gram with one bit passes half the blocks by chance, and a short pattern has few other
// grams to rule them out. A gram with four bits passes one block in twenty. But most of a
// block's grams are in many other blocks too, so no number of bits would rule out much.
// Those common grams get the fewest bits, or none.
//
// A Rarity affects only how many blocks are offered, because a signature is always read with
// the Rarity that made it. A Rarity never changes. The nil Rarity treats all grams as common.
type Rarity struct {
	// The top bits of a gram's hash select its bucket. A bucket describes the commonest of its
	// grams: the low three bits are that gram's rank, and the others are its check, which is some
	// more bits of its hash. A gram of rank 0 is in over a quarter of the blocks. Each further
	// rank halves that share.
	buckets [1 << bucketBits]uint8
}

const (
	ranks  = 8
	rarest = ranks - 1
	// bucketBits is large enough that few common grams share a bucket.
	bucketBits = 19
)

func bucketOf(hash uint32) (bucket uint32, check uint8) {
	return hash >> (32 - bucketBits), uint8(hash>>(24-bucketBits)) &^ rarest
}

func (r *Rarity) rankOf(hash uint32) uint8 {
	if r == nil {
		return 1
	}
	bucket, check := bucketOf(hash)
	return min(rarest, r.buckets[bucket]^check) // if the checks differ, high bits stay set and the gram counts as rarest
}

// LearnRarity counts the grams of a sample of texts. A few hundred are enough.
func LearnRarity(texts iter.Seq[[]byte]) *Rarity {
	type gramCount struct {
		blocks, latest uint16 // how many blocks have the gram, and the number of the latest of them
		check          uint8
	}
	const maxBlocks = 1<<16 - 1
	counts := make([]gramCount, 1<<bucketBits)
	signer, blocks := new(Signer), uint16(0)
	count := func(k kind, values []uint32) {
		for _, value := range values {
			bucket, check := bucketOf(hashOf(k, value))
			t := &counts[bucket]
			switch {
			case t.check != check && t.blocks > 1: // grams that share a bucket cancel each other's counts, so the commonest remains
				t.blocks--
			case t.check != check:
				*t = gramCount{blocks: 1, latest: blocks, check: check}
			case t.latest != blocks:
				*t = gramCount{blocks: t.blocks + 1, latest: blocks, check: check}
			}
		}
	}
	for text := range texts {
		for start, end := range cutIntoBlocks(text) {
			if blocks == maxBlocks {
				break
			}
			blocks++
			signer.eachGram(text, start, end, func([]uint64) {}, count)
		}
	}
	r := new(Rarity)
	for bucket, t := range counts {
		rank := uint8(0)
		for rank < rarest && int(t.blocks)<<(rank+2) <= int(blocks) {
			rank++
		}
		r.buckets[bucket] = t.check | rank
	}
	return r
}

// bytes returns what readRarity reads.
func (r *Rarity) bytes() []byte {
	if r == nil {
		return nil
	}
	return r.buckets[:]
}

func readRarity(from *pack.Reader) *Rarity {
	buckets := from.Bytes()
	if len(buckets) == 0 || !from.Require(len(buckets) == 1<<bucketBits) {
		return nil
	}
	r := new(Rarity)
	copy(r.buckets[:], buckets)
	return r
}
