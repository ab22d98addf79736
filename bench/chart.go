package main

import (
	"fmt"
	"html"
	"math"
	"os"
	"strings"
	"time"
)

// drawChart writes an SVG with a row for each comparison. The times span three orders of
// magnitude, so they are dots on a logarithmic axis: the length of a bar would mean
// nothing there.
func drawChart(path string, comparisons []comparison) {
	const (
		left      = 350 // where the axis starts, at 1 ms
		width     = 420 // of the axis
		decades   = 4   // the powers of ten along the axis
		top       = 56  // the middle of the first row
		rowHeight = 24
	)
	x := func(t time.Duration) float64 {
		return left + width*math.Log10(max(1, milliseconds(t)))/decades
	}
	bottom := top + rowHeight*len(comparisons)
	var svg strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 850 %d" font-family="sans-serif" font-size="12" fill="#222">`, bottom+24)
	add(`<rect width="100%%" height="100%%" fill="white"/>`)
	add(`<text x="12" y="24" font-size="14" font-weight="bold">Searching Linux 6.1: time to the whole answer</text>`)
	add(`<text x="%d" y="24"><tspan fill="#1f6feb">● findls</tspan><tspan dx="12" fill="#b35900">● ripgrep</tspan></text>`, left+width-110)
	for i, label := range []string{"1 ms", "10 ms", "100 ms", "1 s", "10 s"} {
		at := left + i*width/decades
		add(`<path d="M%d %dV%d" stroke="#ddd"/><text x="%d" y="%d" text-anchor="middle">%s</text>`, at, top-14, bottom-8, at, bottom+8, label)
	}
	for i, c := range comparisons {
		label := strings.ReplaceAll(c.query.String(), "`", "")
		y := top + i*rowHeight
		add(`<text x="%d" y="%d" text-anchor="end" font-family="monospace" font-size="11">%s</text>`, left-12, y+4, html.EscapeString(label))
		add(`<path d="M%.0f %dH%.0f" stroke="#999"/>`, x(c.findls), y, x(c.ripgrep))
		add(`<circle cx="%.0f" cy="%d" r="5" fill="#b35900"/><circle cx="%.0f" cy="%d" r="5" fill="#1f6feb"/>`, x(c.ripgrep), y, x(c.findls), y)
		add(`<text x="840" y="%d" text-anchor="end">%sx</text>`, y+4, rounded(c.speedup()))
	}
	add(`</svg>`)
	check(os.WriteFile(path, []byte(svg.String()), 0o644))
}
