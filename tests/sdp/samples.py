"""Small files of semantic dependencies. A space stands for a tab, and a tilde for a space."""


def tabbed(text):
    return text.replace(" ", "\t").replace("~", " ")


SDP_2015 = tabbed("""\
#SDP~2015
#21
1 Zoë Zoë NNP - - named:x-c ARG1 ARG1
2 wants want VBZ + + v:e-i-h _ _
3 to to TO - - _ _ _
4 sing sing VB - + v:e-i ARG2 _

#22
1 # # NN - - _
2 Rain rain NN + - n:x

""")
SDP_2014 = tabbed("""\
#21
1 Zoë Zoë NNP - - ARG1 ARG1
2 wants want VBZ + + _ _
3 to to TO - - _ _
4 sing sing VB - + ARG2 _

#22
1 # # NN - -
2 Rain rain NN + -

""")
ENHANCED = tabbed("""\
#~sent_id~=~gap
#~text~=~Al~didn't~eat~figs,~Bo~nuts
1 Al Al PROPN NNP _ 4 nsubj 4:nsubj _
2-3 didn't _ _ _ _ _ _ _ _
2 did do AUX VBD _ 4 aux 4:aux _
3 n't not PART RB _ 4 advmod 4:advmod|7.1:advmod _
4 eat eat VERB VB _ 0 root 0:root Sense=eat.01
5 figs fig NOUN NNS _ 4 obj 4:obj SpaceAfter=No
6 , , PUNCT , _ 7 punct _ _
7 Bo Bo PROPN NNP _ 4 conj 7.1:nsubj _
7.1 eat eat VERB VB _ _ _ 4:conj:and Sense=eat.01
8 nuts nut NOUN NNS _ 7 orphan 7.1:obj _

""")
