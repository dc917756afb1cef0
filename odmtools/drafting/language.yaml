# Words that mean the same in every study. What a study collects is in its metadata/synonyms.yaml, which
# may use any list here as @name. Case, accents, spaces, punctuation and common endings do not matter.
# Languages, in order: English, German, French, Spanish, Dutch, Italian, Portuguese, Japanese, Chinese.

# Words that add nothing to the meaning of a question or a name.
filler: >-
  the, an, of, is, was, were, are, be, been, has, have, had, do, does, did, what, which, when, where, how, much, many,
  this, that, these, their, his, her, your, you, its, at, in, on, to, for, and, or, as, per, if, so, yes, please,
  enter, record, recorded, provide, specify, indicate, select, choose, give, subject, subj, patient, pat, pt,
  participant, volunteer, respondent, about, person, study, trial, current, currently, actual, today, now, measure,
  measured, measurement, measuring, meas, reading, value, val, result, res, orres, level, taken, obtained, collected,
  collection, observed, assessed, assessment, evaluation, seen, take place, there, took place, bogen, formular, für,
  performed, done, first, second, third, fourth, st, nd, rd, th, one, two, three, repeat, repeated, rep, initial,
  number, num, nr, visit, vis, screening, screen, scr, baseline, base, bl, enrollment, enrolment, admission, arrival,
  presentation, triage, discharge, entry, assess, asmt, follow up, fu, fup, week, wk, month, day, cycle, pre, post,
  clinic, office, clinical, raw, yn, cd, item, it, itm, field, fld, var, question, form, frm, crf, ecrf, ig, group,
  grp, section, odm, oid, data, general, info, information, details, required, optional, testcd, der, die, das, des,
  dem, den, ein, eine, ist, sind, wie, viel, sie, ihr, ihre, welche, wurde, am, im, bei, beim, zum, zur, und, oder,
  bitte, angeben, aktuell, heute, patientin, proband, teilnehmer, messung, gemessen, messwert, wert, ergebnis,
  erhebung, erste, zweite, dritte, visite, besuch, studie, woche, tag, aufnahme, einschluss, haben, hat, durchgeführt,
  le, la, les, du, de, un, une, est, quel, quelle, votre, au, et, ou, en, sujet, actuel, actuelle, mesure, mesuré,
  valeur, résultat, première, deuxième, troisième, ère, ème, étude, semaine, jour, il, été, réalisé, effectué, el, los,
  las, del, al, es, cual, su, se, paciente, sujeto, participante, medida, medición, medido, valor, resultado, toma,
  primera, segunda, tercera, visita, estudio, semana, basal, realizado, realizó, het, een, van, wat, uw, bij, op,
  huidig, meting, gemeten, waarde, resultaat, eerste, tweede, derde, bezoek, deelnemer, uitgevoerd, lo, di, della,
  dello, dei, qual, paziente, soggetto, attuale, misura, misurazione, misurato, rilevazione, valore, risultato, prima,
  seconda, terza, studio, settimana, eseguito, os, da, dos, na, em, seu, sua, foi, doente, atual, medição, aferição,
  avaliação, primeira, terceira, estudo, の, は, を, 値, 測定, 測定値, 結果, 被験者, 患者, 現在, 回目, 時, 第, 登録,
  実施, 試験, 的, 值, 测量, 測量, 测定, 结果, 受试者, 当前, 次, 第一次, 第二次, 第三次, 检查, 檢查, 研究

# What follows one of these says how a thing was measured, not what it is.
manner: >-
  after, before, using, prior to, with, against, without, by, while, wearing, via, over, nearest, rounded, nach, vor,
  mit, ohne, mittels, après, avant, avec, sans, tras, después, antes, con, sin, met, zonder, dopo, senza, após, com,
  sem

# A label with one of these is about something else than it seems.
never: >-
  average, averaged, avg, ave, mean, median, minimum, maximum, max, lowest, highest, peak, nadir, worst, best, sum, sd,
  difference, diff, delta, change, changed, chg, loss, lost, gain, gained, increase, decrease, drop, fall, reduction,
  variability, variation, ratio, index, percentile, centile, pctl, z score, zscore, sds, score, category, class, grade,
  limit, threshold, cutoff, uln, lln, reference, target, goal, ideal, desired, expected, planned, scheduled,
  proposed, predicted, pred, estimated, estimate, adjusted, corrected, calculated, calc, computed, derived, converted,
  standardized, standardised, stresn, stresc, stresu, previous, prev, prior, past, last, ago, next, usual, historical,
  history, recalled, reported, diagnosis, onset, dosing, dose, dry, lean, fat, birth, delivery, gestational,
  pregnancy, prepregnancy, exercise, stress, walk, recovery, reason, status, flag,
  illness, premorbid, points, alarm, setting, ever, heaviest, lightest, lifetime,
  duration, interval, window, confirmed, verified, entered, signature, withdrawal, reconsent,
  mittel, mittelwert, durchschnitt, durchschnittlich, mittlere, differenz, änderung, veränderung, verlust, abnahme,
  zunahme, ziel, soll, geschätzt, berechnet, geplant, letzte, vorherig, früher, geburt, trocken, belastung, maximal,
  moyen, moyenne, perte, cible, idéal, habituel, estimé, calculé, prévu, dernier, précédent, naissance, sec, effort,
  media, medio, promedio, cambio, pérdida, ganancia, objetivo, habitual, estimado, calculado, previsto, anterior,
  nacimiento, nacer, seco, máxima, mínima, gemiddeld, verschil, verlies, streef, geschat, berekend, vorige, geboorte,
  variazione, perdita, calo, obiettivo, abituale, stimato, calcolato, nascita, secco, perda, ganho, alvo, variação,
  nascimento, nascer,
  平均, 変化, 減少, 増加, 目標, 標準, 理想, 出生, 前回, 予定, 推定, 変動, 差, 变化, 减轻, 下降, 目标, 标准, 上次, 计划

# Someone or something other than the subject.
others: >-
  mother, maternal, father, paternal, parent, partner, spouse, sibling, family, relative, caregiver, carer, guardian,
  donor, baby, infant, newborn, neonate, neonatal, offspring, chld, children, fetal, foetal, fetus, foetus, placenta,
  interviewer, tumor, tumour, lesion, nodule, wound, ulcer, specimen, sample, biopsy, graft, implant, stool, tablet,
  bottle, kit, storage, stored, shipment, shipping, transport, fridge, refrigerator, freezer, incubator, centrifuge,
  ambient, room temperature, environment, water, food, meal, ventilator, pacemaker, pump, dialysate, calibration, mom,
  associated person, household, informant, witness, contact person, vaccine, animal, familie, familial, familiar,
  familiare, spender, donneur, donante, eltern, mutter, vater, neugeboren, kindlich, probe, lagerung, lager,
  kühlschrank, raumtemperatur, umgebung, mère, père, nouveau né, bébé, tumeur, échantillon, stockage, conservation,
  ambiante, madre, padre, recién nacido, muestra, almacenamiento, nevera, ambiente, moeder, vader, opslag, bewaar,
  koelkast, neonato, fetale, campione, conservazione, mãe, pai, amostra, armazenamento, 胎児, 新生児, 母親, 腫瘍, 検体,
  保管, 保存, 室温, 胎儿, 胎心, 新生儿, 母亲, 肿瘤, 样本, 储存

# What starts a clause that only says when to answer: "If deceased, date of death".
condition: if, falls, wenn, si, se, indien
at: at, during, bei, beim, lors, au, al, bij, alla
of: of, des, der, du, de, del, van, di, della, da, do

# When or where the subject was measured, which leaves a measurement what it is.
occasion: >-
  outpatient, inpatient, hospital, ward, bedside, emergency, department, ed, er, icu, pacu, home, onsite, morning,
  evening, afternoon, noon, daily, weekly, monthly, fasting, randomization, randomisation, inclusion, consent,
  registration, final, end, eot, eos, start, termination, unscheduled, treatment, therapy, operative, operation, op,
  preop, postop, preoperative, postoperative, surgery, procedure, vaccination, infusion, injection, transfusion,
  dialysis, session, most recent, latest, nurse, staff, retake, retest, recheck, additional, duplicate, triplicate,
  attempt, seconds, counted, morgens, abends, nüchtern, entlassung, präoperativ, postoperativ, matin, soir, mañana,
  ingreso, alta, consulta, opname, ontslag, ricovero, ingresso, dimissione, admissão

negation: not, non, no, never, without, nicht, kein, keine, pas, niet, geen, não, sin, 非, 未, 不, 否

date: date, dat, dt, dte, dtc, datum, fecha, data, 日, 日付, 年月日, 日期, @datetime
time: time, tim, tm, clock time, uhrzeit, zeit, heure, hora, horário, tiempo, tijd, tijdstip, ora, orario, 時刻, 時間, 时间
datetime: datetime, dattim, dttm, dtm, date and time, timestamp, 日時
year: year, yr, yy, yyyy, jahr, année, año, jaar, anno, ano, 年
# The date of one of these is not the date of whatever else its form holds.
milestone: admission, discharge, enrollment, enrolment, entry, arrival, presentation, aufnahme, einschluss, 登録
pattern: dd, mm, mmm, mon, yy, yyyy, hh, ss, tt, jj, jjjj, aaaa, gg, format, 24 hour, 24 h, 24 hr, clock, dmy, mdy, ymd
visit_form: event, @visit
visit: visit, vis, encounter, dov, sv, svst, visite, besuch, visita, consulta, bezoek, 来院, 受診, 访视, 就诊
examination: exam, examination, examined, interview, untersuchung, examen, exploración, onderzoek, esame, exame, 検査
unit: unit, units, uom, unt, orresu, einheit, unité, unidad, eenheid, unità, unidade, 単位, 单位
per_minute: per min, per minute, /min, 1/min, pro minute, pro min, par minute, por minuto, per minuut, al minuto
test: test, testcd, test name, test code, parameter, param, paramcd, type, measurement, name, paramètre, 項目, 项目
result: >-
  result, res, orres, value, val, finding, ergebnis, wert, messwert, befund, résultat, valeur, resultado, valor,
  resultaat, waarde, risultato, valore, 結果, 値, 结果
comment: >-
  comment, comm, com, cmt, cmnt, note, remark, description, describe, desc, specify, spec, sp, detail, details,
  explain, text, txt, kommentar, bemerkung, anmerkung, beschreibung, commentaire, remarque, précisez, préciser,
  comentario, observaciones, descripción, especifique, especificar, opmerking, toelichting, commento, descrizione,
  specificare, observações, descrição, コメント, 備考, 詳細, 备注, 描述, 说明

"yes": yes, y, true, ja, j, oui, sí, sim, はい, あり, 有, 是
"no": no, n, false, nein, non, nee, não, いいえ, なし, 無, 否, 无
not_applicable: >-
  not applicable, na, nicht zutreffend, entfällt, non applicable, no aplica, no aplicable, no procede, nvt,
  niet van toepassing, non applicabile, não aplicável, não se aplica, 該当なし, 該当せず, 非該当, 不适用
not_done: >-
  not done, nd, not examined, not assessed, not evaluated, not performed, not tested, nicht untersucht,
  nicht durchgeführt, nicht erhoben, non fait, non examiné, non réalisé, non évalué, no examinado, no realizado,
  no evaluado, no explorado, niet onderzocht, niet gedaan, niet uitgevoerd, non eseguito, non esaminato, non valutato,
  não realizado, não examinado, não avaliado, 未実施, 未検査, 未查, 未做, 未检查
unknown: >-
  unknown, unk, not known, don't know, unbekannt, inconnu, desconocido, onbekend, sconosciuto, desconhecido, 不明, 未知, 不详
other: other, oth, andere, sonstige, autre, otro, otra, anders, overig, altro, outro, outra, その他, 其他, 其它

inclusion: inclusion, incl, inc, einschluss, inclusie, inclusione, inclusão, 選択, 組み入れ, 入选, 纳入
exclusion: exclusion, excl, exc, ausschluss, non inclusion, exclusie, esclusione, exclusão, 除外, 排除
inclusion_short: in, ic, ci, ek, i
exclusion_short: ex, ec, ce, cni, ak, e
criterion: criterion, crit, kriterium, critère, criterio, criterium, @criteria
criteria: criteria, kriterien, critères, criterios, criteri, 基準, 标准
identifier: testcd, identifier, spid
answer: answer, response, antwort, réponse, respuesta, antwoord, risposta, resposta
overall: overall, global, conclusion, summary, interpretation, impression, gesamt, globale
all: all, any, alle, tous, todos, algún, alguno, tutti, algum, すべて, 全て, いずれか, 所有, 任何
met: met, meet, fulfil, fulfilled, satisfied, erfüllt, rempli, cumple, voldaan, soddisfatto, 該当, 符合
not_met: >-
  not met, not meet, unmet, not fulfilled, not satisfied, failed, violated, nicht erfüllt, non rempli, non respecté,
  no cumple, niet voldaan, non soddisfatto, 不符合
# An item that has one of these is about the criteria as a whole, and is none of them.
verdict: >-
  waiver, waived, waiv, ieyn, exemption, apprv, deviation, eligible, eligibility, ineligible, qualify, qualifies,
  screen failure, ausnahme, geeignet, dérogation, elegible, geschikt, eleggibile, elegível, 適格
# With one of these, a question about eligibility is about this study's.
this_study: study, trial, protocol, above, enrollment, enrolment, randomization, randomisation, studie, étude, estudio
# A question of nothing but these is about what the site did.
procedural: >-
  will, can, may, suitable, enroll, enrol, enrolled, included, excluded, randomized, randomised, randomization,
  randomisation, participate, participation, take part, proceed, continue, reviewed, checked, confirm, confirmed,
  verified, approved, approval, signature, investigator, pi, physician, doctor, coordinator, monitor, sponsor,
  complete, completed, answered, above, none, eingeschlossen, randomisiert, inclus, randomisé, incluido

# Units of things that are easily taken for something else. A question that names one is held to it.
foreign_units: >-
  ms, msec, sec, hz, mv, ma, mg, mcg, µg, ml, dl, mmol, µmol, iu, kcal, kg/m2, g/l, mg/dl, mmol/l, mg/kg, mg/m2, ml/min,
  l/min, m/s, cm/s, cm2, mm2, cm3, cmh2o, percent, %
