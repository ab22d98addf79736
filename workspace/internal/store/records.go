package store

import (
	"findls/index"
	"findls/internal/decode"
	"findls/internal/pack"
	"findls/workspace/internal/read"
	"findls/workspace/internal/roots"
)

// A decoding is how the bytes of a file became its text. Most files share one of a few.
type decoding struct {
	declared string // the name of the encoding that the settings gave the file, or ""
	reading  decode.Reading
}

func declaredName(layout *roots.Layout, path string) string {
	if declared := layout.DeclaredEncoding(path); declared != nil {
		return declared.Name
	}
	return ""
}

func (m *decoding) write(w *pack.Writer) {
	w.String(m.declared)
	w.String(m.reading.Encoding)
	w.String(m.reading.Guess)
	w.Bool(m.reading.Binary)
	w.Bool(m.reading.LoneCR)
	w.Bool(m.reading.ASCII)
	w.Bool(m.reading.Verbatim)
	w.Int(m.reading.Skip)
}

func readDecoding(r *pack.Reader) decoding {
	return decoding{declared: r.Text(), reading: decode.Reading{
		Encoding: r.Text(),
		Guess:    r.Text(),
		Binary:   r.Bool(),
		LoneCR:   r.Bool(),
		ASCII:    r.Bool(),
		Verbatim: r.Bool(),
		Skip:     r.Int(),
	}}
}

// encodeRecords writes each decoding once, where it is first needed.
func encodeRecords(layout *roots.Layout, files []File) []byte {
	var w pack.Writer
	decodings := map[decoding]int{}
	w.Int(len(files))
	for _, file := range files {
		record := file.Record
		w.String(file.RealPath)
		m := decoding{declared: declaredName(layout, file.Path), reading: record.Reading}
		if number, isKnown := decodings[m]; isKnown {
			w.Int(number)
		} else {
			w.Int(len(decodings))
			decodings[m] = len(decodings)
			m.write(&w)
		}
		writeStamp(&w, record.Stamp)
		w.Int(record.Length)
		w.Int(len(record.Blocks))
		for _, block := range record.Blocks {
			w.Int(int(block.Offset))
			w.Int(int(block.Line))
			w.Bool(block.ASCII)
		}
	}
	return w
}

func (l *Loaded) decodeRecords(data []byte) error {
	r := pack.NewReader(data)
	count := r.Count()
	l.Records, l.declared, l.numbers = make([]read.Record, count), make([]string, count), make(map[string]int, count)
	var decodings []decoding
	for number := range l.Records {
		record := &l.Records[number]
		l.numbers[r.Text()] = number
		m := r.Below(len(decodings) + 1)
		if m == len(decodings) {
			decodings = append(decodings, readDecoding(r))
		}
		l.declared[number], record.Reading = decodings[m].declared, decodings[m].reading
		record.Stamp = readStamp(r)
		record.Length = r.Int()
		record.Blocks = make([]index.Block, r.Count())
		for i := range record.Blocks {
			record.Blocks[i] = index.Block{Offset: int32(r.Below(record.Length)), Line: int32(r.Int()), ASCII: r.Bool()}
		}
	}
	return r.Finish()
}

func writeStamp(w *pack.Writer, stamp read.Stamp) {
	w.Int64(int64(stamp.Identity.Device))
	w.Int64(int64(stamp.Identity.Inode))
	w.Int64(stamp.Size)
	w.Int64(stamp.Modified)
	w.Int64(stamp.Changed)
	w.Int(int(stamp.Links))
}

func readStamp(r *pack.Reader) read.Stamp {
	return read.Stamp{
		Identity: read.Identity{Device: uint64(r.Int64()), Inode: uint64(r.Int64()), Kind: read.Regular},
		Size:     r.Int64(),
		Modified: r.Int64(),
		Changed:  r.Int64(),
		Links:    uint32(r.Int()),
	}
}
