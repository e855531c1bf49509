"""A folder of tiny English models, made by Stanza's own trainers and laid out as `stanza.download` would."""

import json
from contextlib import chdir

# A word is form/lemma/UPOS/head/relation/entity, and `+` joins the words of one token.
TREEBANK = [
    "Mary/Mary/PROPN/2/nsubj/S-PERSON visits/visit/VERB/0/root/O Oslo/Oslo/PROPN/2/obj/S-GPE",
    "Boys/boy/NOUN/4/nsubj/O do/do/AUX/4/aux/O+n't/not/PART/4/advmod/O sleep/sleep/VERB/0/root/O",
    "The/the/DET/2/det/O boy/boy/NOUN/3/nsubj/O sleeps/sleep/VERB/0/root/O",
]
_TAGGER = "--hidden_dim 16 --deep_biaff_hidden_dim 16 --word_emb_dim 16 --word_cutoff 1 --tag_emb_dim 4"
_QUICK = "--no_pretrain --no_char --num_layers 1 --dropout 0 --word_dropout 0"
_STEPS = "--max_steps 40 --eval_interval 40 --lr 0.03"
_PARSER = "--no_checkpoint --no_second_optim --optim adam --max_steps 80 --eval_interval 80"


def _write_data(folder):
    conllu, names, text, labels = [], [], "", ""
    for number, line in enumerate(TREEBANK * 4):
        tokens = [[word.split("/") for word in token.split("+")] for token in line.split()]
        words = [word for token in tokens for word in token]
        root = [word[3] for word in words].index("0") + 1
        tokens.append([[".", ".", "PUNCT", root, "punct", "O"]])
        place = 1
        for token in tokens:
            form = "".join(word[0] for word in token)
            if len(token) > 1:
                conllu.append(f"{place}-{place + 1}\t{form}" + "\t_" * 8)
            for word, lemma, upos, head, relation, _ in token:
                conllu.append(f"{place}\t{word}\t{lemma}\t{upos}\t{upos}\t_\t{head}\t{relation}\t_\t_")
                place += 1
            written = form if form == "." or not text or text.endswith("\n") else f" {form}"
            text += written
            labels += "0" * (len(written) - 1) + ("2" if form == "." else "3" if len(token) > 1 else "1")
        if number % 2:
            text, labels = text + "\n\n", labels + "\n\n"
        conllu.append("")
        names.append([{"text": "".join(w[0] for w in token), "ner": token[0][5]} for token in tokens])
    (folder / "data.conllu").write_text("\n".join(conllu) + "\n")
    (folder / "names.json").write_text(json.dumps(names))
    (folder / "text.txt").write_text(text)
    (folder / "labels.txt").write_text(labels)
    (folder / "mwt.json").write_text(json.dumps([[["don't", ["do", "n't"]], 4]]))


def train_models(folder):
    """The package `default` has every processor, and `nameless` has no NER."""
    import torch
    from stanza.models import lemmatizer, mwt_expander, ner_tagger, parser, tagger, tokenizer

    trees = "--train_file data.conllu --eval_file data.conllu"
    trainers = {
        "tokenize": (
            tokenizer,
            "--txt_file text.txt --label_file labels.txt --dev_txt_file text.txt --dev_label_file labels.txt "
            "--lang en --mwt_json_file mwt.json --emb_dim 16 --hidden_dim 16 "
            "--steps 80 --eval_steps 1000 --lr0 0.03 "
            "--batch_size 6 --max_seqlen 50 --dropout 0 --unit_dropout 0 --feat_dropout 0 --tok_noise 0",
        ),
        "mwt": (mwt_expander, f"{trees} --gold_file data.conllu --dict_only --no_force_exact_pieces"),
        "pos": (tagger, f"--lang en {trees} {_TAGGER} {_QUICK} {_STEPS} --composite_deep_biaff_hidden_dim 4"),
        "lemma": (lemmatizer, f"{trees} --dict_only"),
        "depparse": (parser, f"--lang en {trees} {_TAGGER} {_QUICK} {_STEPS} {_PARSER}"),
        "ner": (
            ner_tagger,
            f"--train_file names.json --eval_file names.json {_QUICK} {_STEPS} --optim adam "
            "--hidden_dim 16 --word_emb_dim 16",
        ),
    }
    _write_data(folder)
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    with chdir(folder):
        for name, (trainer, options) in trainers.items():
            trainer.main(
                f"{options} --shorthand en_tiny --save_dir en/{name} --save_name tiny.pt --cpu".split()
            )
    torch.set_num_threads(threads)
    packages = {
        "default": dict.fromkeys(trainers, "tiny"),
        "nameless": {name: "tiny" for name in trainers if name != "ner"},
    }
    english = {**{name: {"tiny": {}} for name in trainers}, "packages": packages, "lang_name": "English"}
    (folder / "resources.json").write_text(json.dumps({"en": english, "english": {"alias": "en"}}))
    return folder
