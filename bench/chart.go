package main

import (
	"fmt"
	"html"
	"math"
	"os"
	"strings"
	"time"
)

// A bar is one query's times.
type bar struct {
	label           string
	findls, ripgrep time.Duration
}

// drawChart writes an SVG. The times span three orders of magnitude, so they are
// dots on a logarithmic axis: the length of a bar would mean nothing there.
func drawChart(path string, bars []bar) {
	const left, width, top, rowHeight, decades = 350, 420, 56, 24, 4
	x := func(t time.Duration) float64 {
		return left + width*math.Log10(max(1, ratio(t, time.Millisecond)))/decades
	}
	bottom := top + rowHeight*len(bars)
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
	for i, b := range bars {
		y := top + i*rowHeight
		add(`<text x="%d" y="%d" text-anchor="end" font-family="monospace" font-size="11">%s</text>`, left-12, y+4, html.EscapeString(b.label))
		add(`<path d="M%.0f %dH%.0f" stroke="#999"/>`, x(b.findls), y, x(b.ripgrep))
		add(`<circle cx="%.0f" cy="%d" r="5" fill="#b35900"/><circle cx="%.0f" cy="%d" r="5" fill="#1f6feb"/>`, x(b.ripgrep), y, x(b.findls), y)
		add(`<text x="840" y="%d" text-anchor="end">%sx</text>`, y+4, figure(ratio(b.ripgrep, b.findls)))
	}
	add(`</svg>`)
	check(os.WriteFile(path, []byte(svg.String()), 0o644))
}
