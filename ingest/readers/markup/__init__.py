"""What readers of any format share: merged cells, unseen text, and scripts written in marks."""
