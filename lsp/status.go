package lsp

type statusResult struct {
	State      string      `json:"state"`
	Files      int         `json:"files"`
	Bytes      int64       `json:"bytes"`
	IndexBytes int64       `json:"indexBytes"`
	CacheBytes int64       `json:"cacheBytes"`
	Watch      string      `json:"watch"`
	File       *fileStatus `json:"file,omitzero"`
}

type fileStatus struct {
	Searched bool   `json:"searched"`
	Reason   string `json:"reason"`
	Encoding string `json:"encoding"`
}

func (r *request) status() (any, error) {
	var params documentName
	if err := decode(r.params, &params); err != nil {
		return nil, err
	}
	result := statusResult{State: "ready", Watch: "events"}
	if params.URI != "" {
		file, err := r.snapshot.FileStatus(r.ctx, params.URI)
		if err != nil {
			return nil, err
		}
		result.File = new(fileStatus(file))
	}
	status, err := r.snapshot.Status(r.ctx)
	result.Files, result.Bytes, result.IndexBytes, result.CacheBytes = status.Files, status.Bytes, status.IndexBytes, status.CacheBytes
	if status.Unindexed {
		result.State = "unindexed"
	} else if status.Indexing {
		result.State = "indexing"
	}
	if status.Polling {
		result.Watch = "polling"
	}
	return result, err
}
