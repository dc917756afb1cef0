# What other systems call the things that this study collects. `odmtools bind` reads it; docs/synonyms.md
# explains the keys. Case, accents, spaces, punctuation and common endings do not matter, and compounds
# (BPSYS, Körpergewicht) are split into known words. @name is one of the built-in lists of general words.

unrelated: >-
  laboratory, lab, hematology, haematology, chemistry, biochemistry, urinalysis, urine, serum, plasma, blood gas, abg,
  cbc, pathology, pharmacokinetics, ecg, ekg, electrocardiogram, electrocardiography, holter, echo, echocardiogram,
  echocardiography, doppler, catheterization, catheterisation, heart catheter, cath, autopsy, spirometry,
  pulmonary function, treadmill, exercise test, walk test, 6mwt, polysomnography, dxa, dexa, adverse event,
  adverse reaction, sae, medication, conmed, drug, dosing, dose, exposure, dispensing, accountability, pharmacy,
  pregnancy, delivery, birth history, birth outcome, birth details, birth record, birth data, pregnancy outcome,
  childbirth, labour, diet, food diary, telemetry, cardiac mri, cmr, angiography, angiogram, hemodynamics,
  haemodynamics, ankle brachial, abi, ergometry, ergometrie, cpet, stress test, fitness test, sleep study, ultrasound,
  sonography, biometry, ophthalmology, audiometry, chem, hem, hema, coagulation, serology, microbiology, pft,
  lung function, ventilation, recist, lb, eg, ae, cm, mh, ex, ec, da, pk, pc, tu, tr, labor, laborwerte, blutbild,
  echokardiographie, unerwünschte, medikation, schwangerschaft, laboratoire, biologie, électrocardiogramme,
  indésirable, grossesse, laboratorio, analítica, electrocardiograma, adverso, embarazo, laboratorium,
  elettrocardiogramma, gravidanza, eletrocardiograma, 臨床検査, 心電図, 有害事象, 投与, 实验室, 心电图, 不良事件, 给药

# Physical exams from other systems go to PE_EXAM and PE_SYSTEM. The rest hold only the date of a visit.
skip: SCIPE_EXAM, SCIPE_SYSTEM, VS_VISIT, PR_VISIT, FU_VISIT

events:
  SE.SCREEN:
    holds: PE_SYSTEM
    words: >-
      baseline, basal, basale, basis, ベースライン, 基线, screening, screen, scr, scrn, sélection, selección, cribado,
      triagem, スクリーニング, 筛选, pre-treatment, registration, enrollment, enrolment, inclusion, einschluss

tables:
  DM:
    per_subject: true
    forms: >-
      demographics, demography, demographic, demog, demo, dm, consent, registration, enrollment, enrolment,
      subject characteristics, demographie, demografie, stammdaten, einwilligung, démographie, démographique,
      consentement, demografía, demográfico, consentimiento, demografisch, demografici, anagrafica, consenso,
      consentimento, 背景, 人口学, 人口统计
    columns:
      BRTHDAT:
        anywhere: true
        words: >-
          birth, born, brth, birthday, geburt, geburtstag, geb, naissance, nacimiento, geboorte, nascita, nascimento,
          生年月日, 出生
        short: dob, yob, ddn, bdate, bday
      SEX:
        anywhere: true
        words: sex, geschlecht, male or female, sexe, sexo, geslacht, sesso, 性別, 性别
        near: gender, genre, género, genere
        allow: male, female, birth, assigned, biological, biologisch
        never: identity, child
        codes:
          M: >-
            male, m, man, boy, männlich, mann, masculin, homme, hombre, varón, mannelijk, maschio, maschile, homem, 男,
            男性
          F: >-
            female, f, w, v, woman, girl, weiblich, frau, féminin, femme, femenino, mujer, vrouw, vrouwelijk, femmina,
            femminile, mulher, 女, 女性
          U: "@unknown"
      RACE:
        anywhere: true
        words: race, racial, rasse, raza, ras, razza, raça, 人種, 种族
        allow: >-
          best, describe, following, designation, five, yourself, consider, identify, most, self, category, reported,
          primary
        never: "@other"
        codes:
          AMERICAN INDIAN OR ALASKA NATIVE: american indian, alaska native, alaskan native, native american
          ASIAN: asian, asiatisch, asiatique, asiático, aziatisch, アジア人, 亚洲人
          BLACK OR AFRICAN AMERICAN: >-
            black, african american, schwarz, noir, negro, negra, zwart, nero, nera, preta, 黒人, 黑人
          NATIVE HAWAIIAN OR OTHER PACIFIC ISLANDER: native hawaiian, pacific islander, other pacific islander
          WHITE: >-
            white, caucasian, weiß, kaukasisch, blanc, caucasien, caucásico, wit, bianco, bianca, branco, branca, 白人
          MULTIPLE: Multiple, more than one race, multiracial, two or more races
          NOT REPORTED: not reported, prefer not to say, prefer not to answer, declined, refused
          UNKNOWN: "@unknown, unknown / not reported, unknown or not reported"
          OTHER: "@other"
      ETHNIC:
        anywhere: true
        words: ethnicity, ethnic, ethnizität, ethnie, etnia, etnicidad, etniciteit, 民族
        allow: origin, category, spanish, descent, heritage, background, consider, yourself, identify, self
        if_yes:
          HISPANIC OR LATINO: hispanic, latino, latina, latinx
        if_no: NOT HISPANIC OR LATINO
        codes:
          HISPANIC OR LATINO: hispanic, latino, latina, hispano
          NOT HISPANIC OR LATINO: >-
            not hispanic, non hispanic, not latino, non latino, not hispanic latino, non hispanic or latino,
            no hispano, no hispano o latino
          NOT REPORTED: not reported, prefer not to say, prefer not to answer, declined, refused
          UNKNOWN: "@unknown, unknown / not reported, unknown or not reported"
      COUNTRY:
        words: country, ctry, land, pays, país, paese, 国, 国家
        never: residence, birth, origin, nationality, citizenship
      AGE:
        anywhere: true
        calculated: true
        words: age, alter, how old, wie alt, edad, leeftijd, età, idade, 年齢, 年龄
        allow: consent, informed, old, calculated, derived, @time
        never: unit, months, days, weeks, first, started, start, death, menarche, menopause
        units:
          YEARS: {words: "@year, years, yrs, jahre, jahren, ans, años, anni, anos, 歳, 岁", usual: [0, 120]}
      CONSENT_DSSTDAT:
        anywhere: true
        words: >-
          consent, consented, rfic, icf, einwilligung, einwilligungserklärung, einverständnis, consentement,
          consentimiento, toestemming, consenso, consentimento, 同意, 知情同意
        short: ic, cons, cnst, cnsnt, tcle
        allow: >-
          informed, inf, written, parent, guardian, parental, legal, representative, main, sign, signed, signing,
          signature, given, gave, ds, dsst, erklärung, schriftlich, unterschrift, éclairé, informado, firma, informato,
          assinatura, 取得, 文書, 签署, 书, @time
        never: version, withdrawn, withdrew, amendment, additional, genetic, biomarker, substudy, widerruf, retrait, 撤回
        not_under: additional, genetic, amendment, biomarker, biobank, substudy, reconsent, withdrawal

  VS:
    forms: >-
      vital, vital signs, vitals, vs, vit, anthropometry, anthropometric, anthro, growth, body measurements,
      physical measurements, physical exam, physical examination, blood pressure, bp, height and weight,
      weight and height, vitala parametrar, vitalzeichen, vitalparameter, vitalwerte, körpermaße,
      körperliche untersuchung, blutdruck, signes vitaux, constantes, examen clinique, signos vitales, antropometría,
      exploración física, examen físico, vitale functies, lichamelijk onderzoek, parametri vitali, segni vitali,
      esame obiettivo, sinais vitais, exame físico, バイタル, バイタルサイン, 身体測定, 生命体征, 生命徵象, 体格检查
    allow: >-
      resting, rest, at rest, manual, automated, automatic, non invasive, arm, upper arm, minute, min, hour, sign,
      @examination, vstestcd, ruhe, repos, bras, reposo, brazo, rust, riposo, braccio, repouso, braço, 安静, 安静時, 静息
    unrelated: >-
      exercise, stress, walk, treadmill, worst, highest, lowest, nadir, average, mean, target values, goals, ergometry,
      ambulatory, abpm, 24 hour blood pressure, belastung, belastungs, langzeit, ergometrie, effort, esfuerzo
    guest_of: >-
      drug, dosing, dose, exposure, medication, ex, ec, pregnancy, laboratory, lab, pharmacokinetics, pk, ecg, ekg,
      electrocardiogram, labor, medikation, schwangerschaft, grossesse, embarazo, 投与, 给药
    reading: VSREPNUM
    tall:
      test: "@test, vstestcd, vital sign"
      result: "@result"
    columns:
      VSDAT: {describes: all, words: "@date", allow: "@time, qs, rs", never: "@milestone", or_visit_date: true}
      VSTIM: {describes: all, words: "@time, @datetime", allow: "@date", never: "@milestone"}
      VSNOTE: {describes: all, words: "comment, note, remark, kommentar, bemerkung, commentaire, comentario, opmerking, 備考, 备注"}
      VSPOS:
        describes: [SYSBP_VSORRES, DIABP_VSORRES, PULSE_VSORRES, RESP_VSORRES]
        in_labels: true
        words: >-
          position, pos, posture, körperlage, körperposition, körperhaltung, posición, houding, positie, posizione,
          posição, 体位
        allow: body, during
        codes:
          SITTING: >-
            sitting, seated, sit, sitzend, sitzen, assis, sentado, sentada, sedestación, zittend, seduto, seduta, 座位,
            坐位
          STANDING: >-
            standing, stand, stnd, erect, upright, stehend, stehen, debout, de pie, bipedestación, staand, in piedi,
            ortostatismo, em pé, 立位, 站立
          SUPINE: >-
            supine, sup, lying, lying down, liegend, liegen, couché, allongé, supino, decúbito supino, liggend,
            clinostatismo, deitado, 臥位, 仰臥位, 卧位, 仰卧位
          PRONE: prone
          SEMI-RECUMBENT: semi-recumbent, semi-supine
      VSLOC:
        describes: nearest
        in_labels: true
        open: true
        words: location, loc, anatomical location, messort, localisation, localización, locatie, sede, 部位
        short: site, route, method
        allow: during
        codes:
          ORAL CAVITY: oral, oral cavity, mouth, sublingual, buccale, 口腔
          AXILLA: axilla, axillary, armpit, axillär, axillaire, axilar, ascellare, 腋窩, 腋下
          EAR: ear, tympanic, aural, ohr, tympanal, tympanique, timpánica, oor, 耳, 鼓膜
          RECTUM: rectum, rectal, rektal, rettale, 直腸, 直肠
          FOREHEAD: forehead, stirn, frontale
          BRACHIAL ARTERY: brachial, brachial artery
          RADIAL ARTERY: radial, radial artery
          CAROTID ARTERY: carotid artery
          FEMORAL ARTERY: femoral artery
          DORSALIS PEDIS ARTERY: dorsalis pedis artery
          PERIPHERAL ARTERY: peripheral artery
      VSLAT:
        describes: nearest
        in_labels: true
        words: laterality, lat, side, seite, côté, lado, zijde, lato
        short: arm
        allow: used
        codes:
          LEFT: left, l, links, linker, gauche, izquierdo, izquierda, sinistro, esquerdo, 左
          RIGHT: right, r, rechts, rechter, droit, derecho, derecha, destro, direito, 右
      VSTPT:
        describes: all
        in_labels: true
        open: true
        timed: true
        words: time point, tpt, messzeitpunkt, 時点, 时间点
        allow: planned, scheduled, name, nominal
        never: num, number
        codes:
          PRE-DOSE: >-
            pre-dose, pre-dosing, before dose, before dosing, prior to dose, prior to dosing, pre-infusion, 投与前, 给药前
          POST-DOSE: post-dose, post-dosing, after dose, after dosing, post-infusion, 投与後, 给药后
      HEIGHT_VSORRES:
        of_anything: true
        anywhere: true
        words: >-
          height, stature, tall, body length, recumbent length, supine length, crown heel length,
          körpergröße, körperlänge, wie groß, estatura, talla, altura, lichaamslengte,
          altezza, statura, 身長, 身高, C25347, C0005890, 8302-2
        short: ht, hgt, hght, heig, größe, taille, lengte, längd, højde, høyde, wzrost, рост
        allow: &body >-
          body, körper, corporel, corporelle, corporal, lichaam, corporeo, corporea, total, length, barefoot, clothed,
          nude, scale, stadiometer, @occasion
        never: >-
          ft, feet, foot, sitting, seated, knee, fundal, fundus, uterine, uterina, heel, jump, chair, bed, tour, hip,
          waist
        not_beside: ft, feet, width, depth, diameter, breite, largeur, hüfte
        units:
          cm: {words: "centimeter, centimetre, cms, zentimeter, centímetro, centimetri, 厘米", usual: [40, 230]}
          in: {words: "inch, inches, ins, pulgadas", usual: [16, 90]}
          m: {words: "meter, metre, metro, metri, 米", usual: [0.4, 2.3]}
      WEIGHT_VSORRES:
        of_anything: true
        anywhere: true
        words: >-
          weight, weigh, body mass, gewicht, wiegen, wie schwer, poids, peso, vikt, vægt, vekt, masa ciała, вес,
          масса тела, 体重, 體重, 체중, C25208, C0005910, 29463-7, 3141-9
        short: wt, wgt, wght, mass, weig, bw, gew
        allow: *body
        never: >-
          molecular, sampling, muscle, bone, lifted, organ, specific, específico, specifico, spezifisch, bmi,
          body mass index, stone
        not_beside: stone, ounces, oz
        units:
          kg: {words: "kilogram, kilo, kilos, kgs, kilogramm, kilogramme, chilogrammi, 公斤, 千克", usual: [2, 300]}
          LB: {words: "lbs, pound, libra", usual: [5, 660]}
          g: {words: "gram, gramm, gramme"}
      BSA_VSORRES:
        anywhere: true
        calculated: true
        words: >-
          body surface area, body surface, bsa, körperoberfläche, surface corporelle, superficie corporal,
          lichaamsoppervlak, superficie corporea, 体表面積, 体表面积, C25157, C0005902
        short: kof
        allow: calculated, derived, calc, mosteller, dubois, formula
        never: &skin_disease >-
          affected, involved, involvement, burn, psoriasis, eczema, dermatitis, rash, easi, pasi, scorad, iga
        not_under: *skin_disease
        units:
          m2: {words: "sqm, square meter, square metre", usual: [0.15, 3.5]}
      TEMP_VSORRES:
        of_anything: true
        anywhere: true
        words: >-
          body temperature, body temp, körpertemperatur, température corporelle, temperatura corporal,
          lichaamstemperatuur, temperatura corporea, 体温, 體溫, C174446, C0005903, 8310-5
        short: temperature, temperatur, temperatuur, temp, tempc, tempf, tmp, bt
        allow: core, temporal, membrane, degree, deg, grad, grados, °, @occasion
        never: skin, air, bath, oven, outside, outdoor, excursion, room
        not_beside: humidity, freezer, fridge, refrigerator, shipment, centrifuge
        units:
          C: {words: "°C, tempc, deg c, celsius, centigrade, degrees c, degrees celsius, С, °С", usual: [33, 43]}
          F: {words: "°F, tempf, deg f, fahrenheit, degrees f, degrees fahrenheit", usual: [91, 110]}
      PULSE_VSORRES:
        anywhere: true
        words: >-
          pulse, puls, tętno, пульс, 맥박, pulsfrequenz, pouls, pulso, pulsaciones, pols, polsslag, polsfrequentie,
          polso, pulsação, 脈拍, 脈拍数, 脉搏, 脉率, C49676, C0232117
        near: >-
          heart rate, heart frequency, heart freq, cardiac frequency, heartbeat, herzfrequenz, fréquence cardiaque,
          frecuencia cardíaca, hartslag, hartfrequentie, frequenza cardiaca, frequência cardíaca, 心拍, 心拍数, 心率, C49677,
          C0018810, 8867-4
        short: чсс, hr, hrt, hrate, pul, pls, pr, hf, fc
        allow: rate, frequency, apical, rt, palpated, @occasion
        never: >-
          pulse pressure, pulsdruck, pression pulsée, presión de pulso, pulses, wave, width, deficit, 15 second pulse,
          30 second pulse, 30 sec pulse, pulse in 30 seconds, rhythm, ventricular, atrial
        not_beside: qt, qtc, qtcf, qtcb, qrs, pr interval, pq, rr interval
        units:
          beats/min:
            words: >-
              bpm, beats, beats per minute, beats per min, beats/minute, @per_minute, schläge/min, schläge pro minute,
              batt/min, уд/мин, battements/min, lpm, lat/min, slagen/min, 回/分, 拍/分, 次/分, 次/分钟
            usual: [25, 220]
      RESP_VSORRES:
        anywhere: true
        words: >-
          respiratory rate, respiration, number of breaths, andningsfrekvens, resp rate, breathing rate,
          breathing frequency, breath rate, atemfrequenz, fréquence respiratoire, frecuencia respiratoria, respiración,
          ademfrequentie, ademhalingsfrequentie, ademhaling, frequenza respiratoria, frequência respiratória, 呼吸数,
          呼吸频率, C49678, C0231832, 9279-1
        short: resp, rr, breathing, respr, rrate, breaths per minute, af, fr, atmung, 呼吸
        allow: rate, frequency, respiratory, @occasion
        never: set rate, set respiratory rate, mandatory, backup, mechanical
        not_beside: qt, qtc, qtcf, qtcb, qrs, pr interval, pq
        units:
          breaths/min:
            words: >-
              breaths, breaths per minute, breaths per min, breaths/minute, @per_minute, bpm, brpm,
              rpm, irpm, resp/min, cycles/min, atemzüge/min, atti/min, 回/分, 次/分, 次/分钟
            usual: [6, 70]
      SYSBP_VSORRES:
        anywhere: true
        half: first
        words: >-
          systolic, systolisk, upper blood pressure, systoliskt, skurczowe, sistolik, систолическое, 수축기, sysbp,
          sbp, systolisch, systolique, sistolic, bovendruk, pressione massima, 収縮期, 最高血圧, 收缩压, 收縮壓,
          C25298, C0871470, 8480-6
        short: sys, syst, systole, sist, pas, tas, bps
        family: &blood_pressure >-
          blood pressure, bp, nibp, blutdruck, rr, pression artérielle, tension artérielle, tension, presión arterial,
          tensión arterial, bloeddruk, pressione arteriosa, pressão arterial, ta, pa, blodtryck, blodtryk, blodtrykk,
          ciśnienie, kan basıncı, артериальное давление, ад, 혈압, 血圧, 血压
        allow: &pressure pressure, arterial, druck, pression, presión, druk, pressione, pressão, cuff, @occasion
        never: &other_pressures >-
          pulmonary, pulmonale, pulmonar, ventricular, lv, rv, aortic, central, ankle, toe, end, volume, diameter,
          velocity, murmur, function, dysfunction, ambulatory, abpm, night, daytime, pap, pasp, rvsp, tibial, pedis,
          popliteal, wedge, knöchel, cheville, tobillo
        units:
          mmHg: {words: &mmhg "mm, hg, torr, millimeters of mercury, мм рт. ст., 毫米汞柱", usual: [60, 260]}
      DIABP_VSORRES:
        anywhere: true
        half: second
        words: >-
          diastolic, diastolisk, lower blood pressure, diastoliskt, rozkurczowe, diyastolik, диастолическое, 이완기,
          diabp, dbp, diastolisch, diastolique, onderdruk, pressione minima, 拡張期, 最低血圧, 舒张压, 舒張壓, C25299,
          C0428883, 8462-4
        short: dia, dias, diast, diastole, pad, tad, bpd
        family: *blood_pressure
        allow: *pressure
        never: *other_pressures
        units:
          mmHg: {words: *mmhg, usual: [30, 160]}
      OXYSAT_VSORRES:
        anywhere: true
        words: >-
          oxygen saturation, oxysat, spo2, o2 sat, o2 saturation, sat o2, oximetry, pulse oximetry, pulse ox,
          sauerstoffsättigung, saturation en oxygène, saturación de oxígeno, zuurstofsaturatie, saturazione di ossigeno,
          saturação de oxigênio, 酸素飽和度, 血氧饱和度, 氧饱和度, C60832, 59408-5
        short: sao2, saturation, sat, sats, sättigung, saturación, saturatie, saturazione, saturação
        allow: >-
          peripheral, oxygen, o2, blood, room air, air, ambient air, air ambiant, aire ambiente, aria ambiente,
          raumluft, ra, percutaneous, capillary, 経皮的, 動脈血, @occasion
        never: transferrin, iron, venous, cerebral, tissue
        units:
          "%": {words: "percent, pct, prozent", usual: [60, 100]}
      KPS_RSORRES:
        anywhere: true
        words: karnofsky, kps
        allow: &performance performance, status, perf, stat, score, scale, index, indice, grade, ps, rs, percent, %
      ECOG_RSORRES:
        anywhere: true
        words: ecog, zubrod, who performance, who ps, performance oms, ps oms, statut oms, indice oms, who status
        allow: *performance
      LANSKY_RSORRES:
        anywhere: true
        words: lansky
        allow: [performance, status, score, scale, play, rs, percent, "%"]

  PE_EXAM:
    heads: PE_SYSTEM
    forms: &exam_forms >-
      physical exam, physical examination, physical, phys exam, pe, pex, clinical exam, clinical examination,
      body system, körperlicher befund, klinischer befund, körperlicher status, untersuchungsbefund,
      körperliche untersuchung, klinische untersuchung, examen physique, examen clinique, exploración física,
      examen físico, lichamelijk onderzoek, esame obiettivo, esame fisico, exame físico, 身体所見, 身体診察, 身体検査,
      理学的検査, 診察, 体格检查, 体检
    allow: "@examination"
    columns:
      VISDAT: {describes: all, or_visit_date: true}
      PEDAT: {describes: all, words: "@date", allow: "@time", never: "@milestone", or_visit_date: true}
      PETIM: {describes: all, words: "@time, @datetime", allow: "@date", never: "@milestone"}
      PEPERF:
        words: >-
          performed, peyn, perf, done, completed, conducted, durchgeführt, réalisé, effectué, realizado, realizó,
          uitgevoerd, eseguito, 実施, 是否进行
        allow: yn, complete, full, comprehensive, routine, brief, abbreviated, targeted, symptom directed, 有無
        never: "@negation"

  PE_SYSTEM:
    forms: *exam_forms
    allow: "@examination"
    unrelated: >-
      history, hx, medhx, medhist, review of systems, systems review, imaging, radiology, x-ray, radiograph, cxr, ct,
      mri, scan, eeg, emg, endoscopy, mammogram, röntgen, ros, symptoms, comorbidities, anamnese, vorgeschichte,
      antécédents, antecedentes, voorgeschiedenis, anamnesi, 既往歴, 病史
    exam: {topic: PETEST, result: PERES, comment: PEDESC, flag: PECLSIG, needs: [N, A], other: OTHER}
    columns:
      PETEST:
        words: >-
          body system, bodsys, body sys, system, petest, petestcd, organ, organsystem, système, appareil, sistema,
          aparato, 部位, 系统
        allow: status, site, area, region, any, abnormal, abnormality, abnormalities, abn, normal, pe, @result
        codes:
          HEENT: >-
            heent, eent, head eyes ears nose and throat, head eyes ears nose throat, head ears eyes nose and throat,
            head ears eyes nose throat
          NECK: neck, hals, cou, cuello, collo, pescoço, 頸部, 颈部
          RESP: respiratory, resp, pulmonary, atmung, respiratoire, respiratorio, 呼吸器, 呼吸系统
          CV: >-
            cardiovascular, cv, cvs, cardio, herz-kreislauf, kardiovaskulär, cardiovasculaire, cardiovascolare, 循環器,
            心血管
          GI: gastrointestinal, gi, gastro, digestive, digestif, digestivo, 消化器, 消化系统
          MUSC: >-
            musculoskeletal, msk, musc, bewegungsapparat, musculo-squelettique, locomoteur, musculoesquelético,
            muscoloscheletrico, 筋骨格, 肌肉骨骼
          DERM: skin, dermatologic, dermatological, derm, haut, peau, piel, huid, cute, pelle, pele, 皮膚, 皮肤
          HEMLYMPH: hematopoietic lymphatic, hematopoietic lymph, hematologic lymphatic, lymphatic
          ENDO: endocrine, endo, endokrin, endocrinien, endocrino, 内分泌
          GU: genitourinary, urogenital, gu, genitourinario, 泌尿生殖
          BREAST: breast, mammae, seins, mamas, mammelle, 乳房
          PELVIS: pelvis, pelvic, becken, 骨盤
          ABDOMEN: abdomen, abdominal, abd, abdom, abdo, bauch, buik, addome, abdome, 腹部
          NEURO: >-
            neurologic, neurological, neuro, nervous, cns, central nervous, neurologie, neurologisch, nervensystem,
            neurologique, 神経, 神経系, 神经系统
          PSYCH: psychologic, psychological, psychiatric, psych, psyche, psychiatrique, 精神
          OTHER: "@other"
          GENAPP: >-
            General appearance, appearance, allgemeinzustand, état général, aspecto general, estado general,
            algemene indruk, aspetto generale, 全身状態, 一般状况
          HEAD: Head, kopf, tête, cabeza, hoofd, testa, cabeça, 頭部, 头部
          EYES: Eyes, eye, augen, yeux, ojos, ogen, occhi, olhos, 眼
          ENT: Ears nose and throat, ent, ears nose throat, hno, orl, kno
          THYROID: Thyroid, schilddrüse, thyroïde, tiroides, schildklier, tiroide, 甲状腺
          CHEST: Chest, thorax, tórax, torace, 胸部
          LUNGS: Lungs, lung, pulmo, lunge, poumons, pulmones, longen, polmoni, pulmões, 肺, 肺部
          HEART: Heart, cardiac, cor, herz, cœur, coeur, corazón, hart, cuore, coração, 心臓, 心脏
          LYMPH: Lymph nodes, lymph, lymphknoten, ganglions, ganglios, lymfeklieren, linfonodi, linfonodos, リンパ節, 淋巴结
          GENITAL: Genitalia, genitals, genitale, genitales, órganos genitales
          RECTAL: Rectal, rectum, anorectal
          PROSTATE: Prostate, prostata
          VASCULAR: Vascular, peripheral vascular, gefäße, vasculaire
          EXTREM: Extremities, limbs, extremitäten, extrémités, extremidades, extremiteiten, estremità, 四肢
      PERES:
        codes:
          N: >-
            normal, n, wnl, within normal limits, no abnormality, unremarkable, unauffällig, ohne befund, o.B., o.p.B.,
            ohne pathologischen befund, regelrecht, nad, normaal, 正常, 異常なし, 未见异常
          A: >-
            abnormal, a, abn, abnormality, abnormalities, auffällig, pathologisch, pathological, pathologique,
            patológico, patológica, abnorm, anormal, anomalo, alterado, alterato, afwijkend, abnormaal, 異常, 異常あり, 异常
          X: "@not_done"
          L: "@not_applicable"
        allow: &insignificant >-
          not clinically significant, ncs, not significant, non clinically significant, not cs, not clinically relevant,
          klinisch nicht relevant, nicht klinisch relevant, klinisch nicht signifikant, nicht klinisch signifikant,
          non cliniquement significatif, no clínicamente significativo, niet klinisch significant,
          non clinicamente significativo, não clinicamente significativo, 无临床意义
      PEDESC:
        words: >-
          @comment, abn, abnormality, abnormalities, abnormal, finding, found, befund, auffälligkeit, anomalie,
          hallazgos, afwijking, achados, 所見
      PECLSIG:
        words: &significant >-
          clinically significant, clinical significance, clsig, cs, clin sig, clinically relevant, klinisch relevant,
          klinisch signifikant, cliniquement significatif, clínicamente significativo, klinisch significant, 有临床意义
        codes:
          Y: *significant
          N: *insignificant

  IE_HEAD:
    heads: IE_CRITERION
    forms: &eligibility_forms >-
      eligibility, elig, ie, @inclusion, @exclusion, entry criteria, selection criteria, eignung, éligibilité,
      elegibilidad, criterios de selección, eleggibilità, elegibilidade, 適格性, 入排
    allow: &eligibility_words "@criterion, checklist, check"
    columns:
      VISDAT: {describes: all, words: "@date", allow: "@time", or_visit_date: true}
      IEWAIVNO: {describes: all, words: waiver number}

  IE_CRITERION:
    forms: *eligibility_forms
    criteria: {category: IECAT, sequence: IESPID, answer: IEORRES}
    columns:
      IEORRES:
        never: future studies, future research, recontact
        codes: {Y: "@yes, @met", N: "@no, @not_met", X: "@not_applicable"}

  IE_DECISION:
    forms: *eligibility_forms
    allow: *eligibility_words
    columns:
      IEYN:
        anywhere: true
        words: >-
          eligible, ieyn, elig, all eligibility, all inclusion and no exclusion, all inclusion and exclusion,
          all inclusion/exclusion, eligibility criteria met, eligibility confirmed, geeignet, elegible, geschikt,
          eleggibile, idoneo, elegível, 適格, 合格, qualify, qualifies, can participate, can the patient participate,
          can the subject participate, all inclusion criteria and none, all inclusion criteria and no,
          all of the inclusion criteria and none, all entry criteria, all the entry criteria, all the eligibility,
          all the inclusion criteria and none, suitable for inclusion, all of the eligibility,
          todos los criterios de inclusión y ninguno, alle einschlusskriterien und keine,
          alle ein- und ausschlusskriterien, tous les critères d'inclusion et aucun
        allow: >-
          fulfill, satisfy, all, participate, participation, take part, continue, still, @met, opinion, investigator,
          based, above, according, protocol, enroll, enrol, enrolled, included, randomization, randomisation, confirm,
          teilnahme, für, pour, para, voor
        never: "@negation, ineligible"
        codes: {Y: "@yes, eligible", N: "@no, not eligible, ineligible", X: "@not_applicable"}
      IEWAIVRS: {describes: all, words: "waiver reason, reason for waiver"}

  PR:
    forms: procedure, pr, imaging, scan, radiology, prozeduren, eingriffe, procedimientos, procedimentos, 処置
    only_if: {words: "occur, proccur", answers: "@yes"}
    columns:
      PRTRT:
        open: true
        words: >-
          procedure, prtrt, modality, type of scan, scan type, prozedur, eingriff, procedimiento, procedura,
          procedimento
        allow: name, type, term, reported
        never: number, indication
        codes:
          EKG: ecg, electrocardiogram
          CXR: chest x-ray, chest radiograph
          CATSCAN: ct, ct scan, computed tomography
          MRI: magnetic resonance imaging, mrt, irm
          X-RAY: x-ray, radiograph, röntgen
          PETSCAN: pet
          ULTRASND: ultrasound, sonography
      PRSTDAT: {describes: all, words: "@date", allow: "start, prst, @time"}
      PRLOC:
        describes: all
        open: true
        words: location, loc, body site, anatomical site, anatomic site, area scanned, body region
        allow: body, anatomical
      PRABN:
        describes: all
        words: interpretation, @result
        allow: overall, normal, abnormal
        codes: {N: normal, A: abnormal}
      PRFIND: {describes: all, words: finding, allow: "abnormal, @comment"}

  NEURO:
    forms: neurological, neurologic, neuro, neurological status, neurological assessment
    columns:
      VISDAT: {describes: all, or_visit_date: true}
      RSDAT: {describes: all, words: "@date", allow: "rs, exam, examination", or_visit_date: true}
      NEURSTAT_RSORRES: {words: "neurstat, neurological status, neurological assessment"}
      HANDDOM_SCORRES: {words: "handdom, handedness, dominant hand, preferred hand"}

  COURSE:
    forms: course, cycle, zyklus, ciclo
    columns:
      EXSTDAT: {words: "course start, cycle start, start date of course, start date of cycle, start of course, start of cycle"}

  OFFTRT:
    forms: eot
    form_parts:
      - &ending >-
        end, ended, off, stop, stopped, stopping, leaving, completion, comp, discontinuation, disc, termination,
        withdrawal, disposition, exit, conclusion, closure, ende, abschluss, abbruch, fin, arrêt, sortie, finalización,
        retirada, einde, fine, fim, 終了, 中止, 结束, 完成
      - >-
        treatment, trt, tx, therapy, drug, medication, medicine, product, ip, imp, intervention, behandlung, therapie,
        traitement, tratamiento, behandeling, trattamento, tratamento, 治療, 投与, 治疗
    not_forms: prior, previous, concomitant, rescue, steroid, temporary, interruption
    allow: ds, investigational, protocol, early, premature, permanent, primary, main, most important
    columns:
      DSSTDAT: &disposition_date
        several: true
        describes: all
        words: "@date"
        allow: &leaving >-
          dsst, term, leave, comp, end, ended, ending, off, completion, completed, complete, discontinuation,
          discontinued, discontinue, disc, withdrawal, withdrew, withdrawn, withdraw, wd, termination, terminated,
          dropout, drop, exit, stopped, stopping, leaving, left, from, put, abbruch, change of status, ende, abschluss,
          vorzeitig, sortie, arrêt, fin, prématuré, retirada, finalización, abandono, einde, uitval, beëindiging, fine,
          ritiro, interruzione, uscita, término, saída, descontinuação, 中止, 終了, 完了, 退出, 完成, 结束
        never: screening, consent, randomization, randomisation
      DSDECOD: &disposition_reason
        open: true
        words: >-
          reason, why, dsdecod, dsdecode, reas, rsn, cause, grund, abbruchgrund, raison, motif, motivo, razón, reden,
          理由, 原因
        short: status, outcome, subject status
        allow: *leaving
        never: death, follow-up, screening, @other
        not_answers: ongoing, alive, active, enrolled, on study, on treatment, in follow-up, continuing, screened
        if_yes:
          COMPLETED: >-
            complete, completed, completion, comp, abgeschlossen, regulär beendet, terminé, completó, completado,
            voltooid, afgerond, completato, completou, concluiu, 完了, 完成
        codes:
          COMPLETED: >-
            completed, completion, complete, abgeschlossen, terminé, completado, voltooid, completato, concluído, 完了,
            完成
          ADVERSE EVENT: >-
            adverse event, ae, unerwünschtes ereignis, événement indésirable, evento adverso, acontecimiento adverso,
            bijwerking, evento avverso, 有害事象, 不良事件
          DEATH: >-
            death, died, dead, deceased, tod, verstorben, décès, muerte, fallecimiento, exitus, overleden, overlijden,
            decesso, morte, óbito, 死亡
          LOST TO FOLLOW-UP: >-
            lost to follow-up, loss to follow-up, ltfu, perdu de vue, pérdida de seguimiento, perso al follow-up,
            perda de seguimento, 追跡不能, 失访
          PHYSICIAN DECISION: >-
            physician decision, physician's decision, investigator decision, investigator's decision,
            investigator discretion, décision de l'investigateur, decisión del investigador, 医師の判断, 研究者决定
          PROGRESSIVE DISEASE: >-
            progressive disease, disease progression, progression, progress, progresión, progressione, 病勢進行, 疾病进展
          PROTOCOL DEVIATION: protocol deviation
          PROTOCOL VIOLATION: protocol violation, protokollverletzung
          SCREEN FAILURE: screen failure, screening failure, screen fail
          WITHDRAWAL BY SUBJECT: >-
            withdrawal by subject, withdrawal by patient, withdrawal by participant, subject decision,
            patient decision, subject request, patient request
          WITHDRAWAL OF CONSENT: >-
            withdrawal of consent, withdrew consent, consent withdrawn, consent withdrawal, widerruf der einwilligung,
            retrait du consentement, retrait de consentement, retirada del consentimiento, ritiro del consenso, 同意撤回,
            撤回知情同意
          LACK OF EFFICACY: lack of efficacy
          NON-COMPLIANCE: non-compliance
          PREGNANCY: pregnancy, schwangerschaft, grossesse, embarazo
          STUDY TERMINATED BY SPONSOR: study terminated by sponsor
          OTHER: "@other"
      DSTERM: &disposition_term
        describes: all
        or_label_of: DSDECOD
        words: dsterm, reported term
        allow: *leaving

  OFFSTUDY:
    forms: >-
      eos, disposition, ds, completion, exit, study status, subject status, change of status, final status,
      final outcome, study outcome, trial outcome, end of follow-up, study summary, closeout, termination, term,
      discontinuation, withdrawal, dropout, abschluss, abbruch, ausscheiden, 中止
    form_parts:
      - *ending
      - >-
        study, trial, participation, investigation, studie, studien, étude, essai, estudio, onderzoek, studio, estudo,
        試験, 研究, 试验
    not_forms: >-
      eot, treatment, trt, tx, medicine, therapy, drug, medication, product, ip, imp, intervention, behandlung,
      therapie, traitement, tratamiento, behandeling, trattamento, tratamento, 治療, 投与, 治疗, screening,
      randomization, randomisation, run-in, visit status, long term, short term, medium term, at term
    only_if: {words: dscat, answers: disposition event}
    allow: >-
      ds, early, premature, primary, main, principal, most important, protocol, according, planned, selon, protocole,
      gemäß, protokoll, según, protocolo, haupt, yn
    columns:
      DSSTDAT: *disposition_date
      DSDECOD: *disposition_reason
      DSTERM: *disposition_term

  SURV:
    per_subject: true
    forms: death, survival, mortality
    columns:
      DTHDAT:
        anywhere: true
        words: >-
          death, died, deceased, dth, tod, todes, sterbe, décès, muerte, fallecimiento, defunción, overlijden, decesso,
          morte, óbito, 死亡

  FU:
    forms: follow-up, survival, vital status, ss, nachbeobachtung, nachsorge, suivi, seguimiento, seguimento, 追跡, 転帰, 随访
    columns:
      SSDAT:
        describes: all
        words: "@date"
        allow: last, contact, contacted, known, alive, status, letzte, kontakt, dernier, último, contacto
      SURVSTAT_SSORRES:
        anywhere: true
        words: >-
          survival status, vital status, survstat, ssorres, überlebensstatus, vitalstatus, statut vital, estado vital,
          生存状況, 生存状态
        allow: status, last
        codes:
          "1": alive with disease
          "2": alive with no evidence of disease, alive without disease, alive disease free
          "3": alive, living, survival, lebt, lebend, vivant, vivo, in leven, 生存, 存活
          "4": "@unknown"
          "5": dead, died, death, deceased, verstorben, décédé, fallecido, overleden, deceduto, 死亡
