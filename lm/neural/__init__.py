"""The optional pretrained model: open it, and score continuations. It knows no grammar and no Qt."""
