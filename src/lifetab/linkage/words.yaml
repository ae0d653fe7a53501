# Words in a name's cell that do not tell one person from another. Case, accents and the forms of
# Arabic letters do not count. The lists are model-written; add to them freely.

# Dropped before a name. Standing alone, they may be someone's name.
titles: haj, hajj, haji, hajieh, hajiyeh, hadji, alhaji, seyed, seyyed, sayed, sayyed, seyedeh,
  seyyedeh, syed, sayyid, sheikh, lady, shri, حاج, حاجی, حاجیه, الحاج, سید, سیده, کربلایی, مشهدی, خانم
# Dropped before a name, and standing alone too.
only_titles: mr, mrs, ms, miss, mme, mlle, dr, prof, rev, sir, dame, lord, late, sra, srta, smt,
  capt, مرحوم, مرحومه, المرحوم, دکتر, شادروان, آقای
# Dropped after a name.
endings: sadat, jr, sr, junior, سادات, خانم
# Dropped between or before names, since one clerk writes them and another does not.
particles: bin, ibn, bint, binti, ould, al, el, ul, de, del, della, di, da, das, do, dos, du,
  la, las, los, le, van, von, der, den, vda, viuda, بن, ابن, بنت, ال, ولد
# Joined to the next word, as in Abd al-Rahman and Abdulrahman.
joined_to_next: abd, abdel, abdul, abdol, abdal, abdur, abu, abou, mc, عبد, ابو
# A cell that has one of these, as whole words, holds no name at all.
no_name: unknown, unidentified, unnamed, not known, not identified, not stated, not recorded,
  no name, nameless, anonymous, john doe, jane doe, nn, fnu, lnu, unk, xx, xxx, xxxx,
  desconocido, desconocida, no identificado, no identificada, sin nombre, sin identificar,
  sin dato, sin datos, se ignora, ignorado, ignorada, desconhecido, desconhecida,
  não identificado, não identificada, indigente, inconnu, inconnue, non identifié,
  non identifiée, unbekannt, sconosciuto, sconosciuta, ignoto, onbekend, bilinmeyen, kimliği
  belirsiz, неизвестный, неизвестная, неизвестно, неопознанный, неопознанная, невідомий, невідома,
  مجهول, مجهوله, مجهول الهویه, مجهولالهویه, ناشناس, نامشخص, نامعلوم, بی نام, بینام, بدون نام,
  غیر معروف, غیر معلوم, 无名氏, 無名氏, 不详, 不明, 불상
# A cell that is only these holds no name.
empty: n n, na, n a, null, none, nan, nil, missing, x, male, female, man, woman, adult, body, person,
  boy, girl, masculino, femenino, feminino, hombre, mujer, مرد, زن, پسر, دختر, ذکر, انثی, ندارد
# These stand for a child who was not yet named.
newborn: baby, infant, newborn, new born, neonate, b o, twin, son of, daughter of, child of, rn,
  recién nacido, recién nacida, recém nascido, recém nascida, hijo de, hija de, filho de, filha de,
  bebé, nouveau né, enfant de, bebek, новорожденный, новорожденная, младенец,
  نوزاد, طفل, طفله, کودک, فرزند, جنین, مولود, مولوده, رضیع
# After one of those, these bring in the mother's name.
of: of, de, o, خانم
