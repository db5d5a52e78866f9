"""The words of column names and labels, in English, French and Czech, in lower case and without accents."""

Words = frozenset[str]


def _words(*lines: str) -> Words:
    return frozenset(" ".join(lines).split())


# Several words that stand for one. Each is a pattern over words that single spaces separate.
PHRASES = {
    r"follow ?up|f u|fup|flup": "followup",
    r"overall surv\w*|survie globale|celkov\w+ preziti": "os survival",
    r"progression free surv\w*|survie sans progression|preziti bez progrese": "pfs survival",
    r"disease free surv\w*|survie sans maladie|preziti bez nemoci": "dfs survival",
    r"(relapse|recurrence) free surv\w*|survie sans (rechute|recidive)|preziti bez relapsu": "rfs survival",
    r"event free surv\w*|survie sans evenement": "efs survival",
    r"(disease|cancer) specific( surv\w*)?": "dss survival",
    r"progression free|sans progression|bez progrese": "pfs free",
    r"disease free": "dfs free",
    r"(relapse|recurrence) free|sans (rechute|recidive)|bez (relapsu|recidivy)": "rfs free",
    r"event free|sans evenement|bez udalosti": "efs free",
    r"last (known |seen )?alive": "last contact",
    r"lost to followup|perdu de vue": "lost",
    r"(left|delayed|late) (truncation|truncated|trunc|entry)": "truncation",
    r"at risk (from|since)|risk (start|entry)|l ?trunc": "entry",
    r"(?<=time )in$|(?<=date )in$|^t ?in$": "entry",
    r"(?<=time )out$|(?<=date )out$|^t ?out$": "exit",
    r"primary (outcome|endpoint|end point|event)|critere principal": "outcome",
    r"^t(?= (start|stop|end|entry|exit|event|death|relapse|recur|prog|os|pfs|dfs|cens|follow))": "time",
    r"interval (start|begin)": "left",
    r"interval (end|stop)": "right",
    r"how many": "count",
    r"en vie|na zivu": "alive",
    r"all cause|toutes causes": "any",
    r"intent(ion)? to treat|intention de traiter": "itt",
    r"trt 0?1 p": "trtp",
    r"trt 0?1 a": "trta",
}

# Words that change no meaning.
FILLER = _words(
    "a an the or of to in at on from since until till is was has had by for any all total overall last known current",
    "patient patients subject pt study trial flag fl ind indicator code coded recode value var yn bin binary occurred",
    "ou de du des la le les en au aux est jusqu depuis sujet etude dernier derniere dernieres",
    "nebo v ve do od k je byl pri pacient pacienta studie posledni posledniho celkem celkova",
)

UNITS = {
    "days": _words("day days jour jours den dny dni dnu dnech"),
    "weeks": _words("week weeks wk wks semaine semaines tyden tydny tydnu tydnech"),
    "months": _words("month months mo mos mths mois mesic mesice mesicu mesicich"),
    "years": _words("year years yr yrs ans annee annees rok roky roku let letech"),
    "hours": _words("hour hours hrs heure heures hodiny hodin hodinach"),
}
UNIT = _words(*(" ".join(each) for each in UNITS.values()))
CALENDAR = _words("day week month year yr jour semaine annee den tyden mesic rok")  # as often a date as a length
TIME = _words("time times aval lenfol tte duration length temps duree delai cas doba delka trvani")
FOLLOW_UP = _words(
    "followup followed fu contact seen visit observation obs exit end stop censoring elapsed",
    "suivi recul nouvelles ddn sortie fin visite sledovani kontakt kontaktu kontrola kontroly konec ukonceni",
)
UNTIL = _words("to until jusqu avant do")
SURVIVAL = _words("survival surv survie preziti")
DATE = _words("date dt dat datum")
AGE = _words("age vek veku")
BIRTH = _words("birth born dob brthdt naissance narozeni")
RANDOMISATION = _words("randomisation randomization randomised randomized random rand rando randomizace")
ENTRY = _words("entry enter entered truncation trunc truncated entree troncature vstup vstupu useknuti")
START = _words(
    "start begin beginning enrol enroll enrolment enrollment enrolled recruitment registration delay",
    "debut inclusion zacatek zacatku zahajeni zarazeni",
)
END_DATE = _words("adt dod to do")
LEFT = _words("left lower low lo inf gauche inferieure leva levy dolni")
RIGHT = _words("right upper high hi sup droite superieure prava pravy horni")
BOUND = _words("bound limit end endpoint interval borne intervalle mez hranice konec intervalu")
LAST_CLEAR = _words("negative neg clear free negatif negativni")
FIRST_SEEN = _words("positive pos positif pozitivni")

STATUS = _words("status stat fstat state outcome cause statut etat issue stav vysledek pricina")
EVENT = _words("event events evt observed delta failure failed fail evenement echec udalost udalosti selhani")
DEATH = _words(
    "death deaths dead died die deceased dth mortality expired exitus deces decede decedee mort morte dcd",
    "umrti zemrel zemrela zemrely smrt smrti mrtev mrtvy mrtva",
)
RELAPSE = _words("relapse relapsed recurrence recurred recur rechute recidive relaps relapsu recidiva recidivy")
PROGRESSION = _words("progression progressed prog progrese")
ALIVE = _words(
    "alive living survived survivor survives surviving vivant vivante survivant survecu",
    "zije zijici zivy ziva ziv nazivu prezil prezila",
)
VITAL = _words("vital vitalni life")
CENSORED = _words("cnsr censored censuree cenzorovano cenzorovan cenzorovana cenzorovany")
CENSOR = _words("censor cens censoring censorship censure cenzura cenzorovani")  # 1 is as often the event
NEGATION = _words("no not non never without free sans pas bez ne")
KIND = _words("type kind typ")
COMPETING = _words("competing concurrent konkurencni konkurujici")

# The endpoint that a word stands for. Those of COMPOSITE count death as an event too.
COMPOSITE = _words("pfs dfs rfs efs")
ACRONYMS = {"sg": "os", "ssp": "pfs"} | {name: name for name in (*COMPOSITE, "os", "dss", "pfi", "dfi", "dmfs")}
ENDPOINTS = (
    ACRONYMS
    | dict.fromkeys(DEATH | ALIVE | VITAL | SURVIVAL, "os")
    | dict.fromkeys(RELAPSE, "relapse")
    | dict.fromkeys(PROGRESSION | {"ttp"}, "progression")
)

ARM = _words(
    "arm arms treatment treat treated trt trtp trta rx tx therapy drug intervention regimen allocation assignment",
    "bras traitement therapie rameno lecba lecby terapie",
) | (RANDOMISATION - {"random"})
GROUP = _words("group grp groupe skupina")
LOOSE_GROUP = _words(
    "cohort condition strategy assigned allocated cohorte strategie kohorta"
)  # arms, if nothing else is
ARM_DETAIL = _words("planned assigned allocated name label n num cd prevu alloue lecebna lecebne")
ACTUAL = _words("actual received trta actarm recu skutecna")
CONTROL = (
    r"placebo|\bpbo\b|control\b|controle\b|\bctrl\b|temoin|kontrol|standard|reference|observation|^obs$|usual care"
    r"|sham|untreated|^no treatment|^none$|^soc$|^bsc$|supportive care"
)
NO_ARM = r"screen\w* ?fail|scrnfail|not ?ass(i)?gn|(not|non)[ -]?randomi[sz]|nerandomiz"

SUBJECT = _words("usubjid subjid patid patno ptid pid pidnum subject subj patient pat pt participant person")
SUBJECT |= _words("sujet pacient pacienta subjekt subjektu")
IDENTIFIER = _words("id identifier barcode identifiant")
NUMBER = _words("no nr num number code unique numero n cislo kod")
ALIAS = _words("mrn key case code name animal mouse child individual nom dossier jmeno kod")
RECORD = _words("case submitter sample record seqno bcr study")
CLUSTER = _words("pair pairs match matched block litter cluster paire bloc par blok")  # of different subjects
ROW_NAME = _words("row rownames unnamed index obs")
FREQUENCY = _words("freq frequency frequencies multiplicity effectif effectifs frequence cetnost frekvence")
COUNT = _words("count counts cnt n nb num number nobs repeats repetitions reps replicates copies tally nombre pocet")
PEOPLE = _words(
    "patients subjects cases persons people individuals pts pat subj obs sujets pacientu subjektu osob pripadu"
)
WEIGHT = _words("weight weights wt wgt w poids ponderation vaha")
ROW_KIND = _words("paramcd param parameter endpoint etype parqual evaluator assessor critere")
INCLUSION = _words("itt ittfl mitt fas fasfl saffl pprotfl eligible evaluable included include inclus zarazen")
EXCLUSION = _words("excluded exclude ineligible exclu exclus vyrazen vyloucen")

# What is known of a subject apart from the outcome and the arm. A name that holds one of these plays neither part.
BACKGROUND = (
    AGE
    | BIRTH
    | _words(
        "sex gender male female race ethnicity ethnic black white marital married education employment insurance",
        "site centre center inst institution hospital country region stratum strata strat",
        "stage grade histology histol subtype size nodes node lesion lesions differentiation differentiate",
        "performance ps ecog who karno karnofsky kps nyha risk score",
        "er pr her estrogen progesterone receptor mutation mutated egfr kras braf hpv hiv biomarker",
        "menopause menopausal meno smoker smoking smoked smoke alcohol diabetes diabetic hypertension pressure",
        "anaemia anemia comorbidity bmi height weight blood creatinine albumin platelets sodium",
        "prior previous history baseline family donor mother father concomitant subsequent adverse ae serious toxicity",
        "sexe genre stade tabac tabagisme fumeur diabete oms taille poids pays anterieur antecedent antecedents",
        "matrimonial menopausique indesirable sanguin",
        "pohlavi stadium kurak koureni vykonnostni rodinny centrum zeme hmotnost vyska predchozi nezadouci krevni",
        "vekova",
    )
)
# What happens during follow-up without ending it.
ON_STUDY = ARM | _words("response dose doses cycles visits exposure stay reponse odpoved davka cyklu")
