package matchers

// automaton is the string-matching finite automaton: its state is the length of
// the longest prefix of the pattern that ends at the current byte, and each byte
// of text costs one table look-up. The bytes that the pattern lacks all behave
// alike, so they share column 0.
type automaton struct {
	length int
	column [256]uint16
	width  int
	next   []uint32 // by state and column; states are stored times width
}

// newAutomaton builds the table in O(m x alphabet): a state goes where its
// longest border goes, except on the byte that extends it.
func newAutomaton(n needle) *automaton {
	m := &automaton{length: len(n.bytes), width: 1}
	for _, b := range n.bytes {
		if m.column[b] == 0 {
			m.column[b] = uint16(m.width)
			m.width++
		}
	}
	for b := range m.column {
		m.column[b] = m.column[n.fold[b]]
	}
	m.next = make([]uint32, (m.length+1)*m.width)
	border := borders(n.bytes)
	for state := range m.length + 1 {
		row := m.next[state*m.width:][:m.width]
		if state > 0 {
			copy(row, m.next[int(border[state-1])*m.width:])
		}
		if state < m.length {
			row[m.column[n.bytes[state]]] = uint32((state + 1) * m.width)
		}
	}
	return m
}

func (m *automaton) Scan(text []byte, visit func(shift int) Verdict) {
	state, accepting := uint32(0), uint32(m.length*m.width)
	for at, b := range text {
		state = m.next[state+uint32(m.column[b])]
		if state != accepting {
			continue
		}
		switch visit(at + 1 - m.length) {
		case Stop:
			return
		case AfterMatch:
			state = 0
		}
	}
}
