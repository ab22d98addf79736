package workspace

func (s *Scope) isWholeWorkspace() bool {
	return s.URIs == nil && len(s.Include)+len(s.Exclude) == 0 && s.KeepName == nil && !s.OpenOnly && !s.Ignored
}

// totalWanted returns the word whose total is wanted, or "". Totals are kept only for the whole workspace.
func (r *resolver) totalWanted() string {
	if !r.scope.isWholeWorkspace() {
		return ""
	}
	return r.need.TotalOf
}

// skipCounted leaves out the files that the total covers. A file that a document hides is taken out of the total.
func (r *resolver) skipCounted() {
	if r.total == nil {
		return
	}
	r.candidates.SkipCounted(r.total)
	for i, p := range r.listed {
		if i == 0 || p.path != r.listed[i-1].path { // two documents may hide one file
			r.total.LeaveOut(p.path)
		}
	}
}
