"""Irregular English forms. Stories use many that a treebank of web text lacks, and no rule finds them."""

# Each is a lemma, and then its past tense and participle.
_VERBS = """
    arise:arose,arisen awake:awoke,awoken bear:bore,borne beat:beaten befall:befell,befallen begin:began,begun
    behold:beheld bend:bent beseech:besought bid:bade,bidden bind:bound bite:bit,bitten bleed:bled
    blow:blew,blown break:broke,broken breed:bred bring:brought build:built burn:burnt buy:bought catch:caught
    choose:chose,chosen cling:clung come:came creep:crept deal:dealt dig:dug dive:dove draw:drew,drawn
    dream:dreamt drink:drank,drunk drive:drove,driven dwell:dwelt eat:ate,eaten fall:fell,fallen feed:fed
    feel:felt fight:fought find:found flee:fled fling:flung fly:flew,flown forbid:forbade,forbidden
    foresee:foresaw,foreseen foretell:foretold forget:forgot,forgotten forgive:forgave,forgiven
    forsake:forsook,forsaken freeze:froze,frozen give:gave,given go:went,gone grind:ground grow:grew,grown
    hang:hung hear:heard hew:hewn hide:hid,hidden hold:held keep:kept kneel:knelt know:knew,known lay:laid
    lead:led lean:leant leap:leapt learn:learnt leave:left lend:lent lie:lay,lain light:lit lose:lost
    make:made mean:meant meet:met mislead:misled mistake:mistook,mistaken misunderstand:misunderstood mow:mown
    outgrow:outgrew,outgrown overcome:overcame overhear:overheard oversee:oversaw,overseen
    overtake:overtook,overtaken overthrow:overthrew,overthrown pay:paid rebuild:rebuilt repay:repaid
    rewrite:rewrote,rewritten ride:rode,ridden ring:rang,rung rise:rose,risen run:ran say:said see:saw,seen
    seek:sought sell:sold send:sent sew:sewn shake:shook,shaken shear:shorn shed:shed shine:shone shoot:shot
    show:shown shrink:shrank,shrunk sing:sang,sung sink:sank,sunk sit:sat slay:slew,slain sleep:slept
    slide:slid sling:slung slink:slunk smell:smelt smite:smote,smitten sneak:snuck sow:sown speak:spoke,spoken
    speed:sped spell:spelt spend:spent spill:spilt spin:spun spit:spat spoil:spoilt spring:sprang,sprung
    stand:stood steal:stole,stolen stick:stuck sting:stung stink:stank,stunk strew:strewn stride:strode
    strike:struck,stricken string:strung strive:strove,striven swear:swore,sworn sweep:swept swell:swollen
    swim:swam,swum swing:swung take:took,taken teach:taught tear:tore,torn tell:told think:thought
    throw:threw,thrown tread:trod,trodden undergo:underwent,undergone understand:understood
    undertake:undertook,undertaken undo:undid,undone uphold:upheld wake:woke,woken wear:wore,worn
    weave:wove,woven weep:wept win:won wind:wound withdraw:withdrew,withdrawn withhold:withheld
    withstand:withstood wring:wrung write:wrote,written
"""

_NOUNS = """
    analysis:analyses axis:axes bacterium:bacteria cactus:cacti calf:calves child:children crisis:crises
    criterion:criteria diagnosis:diagnoses elf:elves focus:foci foot:feet fungus:fungi goose:geese half:halves
    hoof:hooves hypothesis:hypotheses index:indices knife:knives larva:larvae leaf:leaves life:lives
    loaf:loaves locus:loci louse:lice matrix:matrices mouse:mice nucleus:nuclei oasis:oases ox:oxen
    phenomenon:phenomena scarf:scarves self:selves shelf:shelves stimulus:stimuli thesis:theses thief:thieves
    tooth:teeth wife:wives wolf:wolves echo:echoes hero:heroes mosquito:mosquitoes potato:potatoes
    tomato:tomatoes tornado:tornadoes volcano:volcanoes
"""


def irregular_forms() -> dict[tuple[str, str, str], str]:
    """The lemma of each form, UPOS and XPOS. Taggers confuse the two past forms, so each has both tags."""
    lemmas = {}
    for table, upos, tags in ((_VERBS, "VERB", ("VBD", "VBN")), (_NOUNS, "NOUN", ("NNS",))):
        for entry in table.split():
            lemma, _, forms = entry.partition(":")
            lemmas.update({(form, upos, xpos): lemma for form in forms.split(",") for xpos in tags})
    return lemmas
