# Turkish. en.yaml explains the sections.
columns:
  region: il, iller, ilçe, bölge, ülke, ibbs, ibbs düzey
  year: yıl, yıllar, yılı, dönem
  date: tarih
  sex: cinsiyet, cinsiyeti
  age: yaş, yaşı, yaş grubu, yaş grupları, tek yaş
  deaths: ölüm, ölümler, ölenler
  population: nüfus, nüfusu
  births: doğum, doğumlar, canlı doğum
  migration: net göç
  count: sayı, sayısı, değer
  family_name: soyadı, soyad
  father_name: baba adı
  national_id: tc kimlik no, kimlik no
  birth_date: doğum tarihi
  death_date: ölüm tarihi
parts:
  week: hafta
  month: ay, ayı, aylar
  quarter: çeyrek
  day: gün
  cohort: doğum yılı
  cause: ölüm nedeni, neden
  marital: medeni durum, medeni hal
  residence: yerleşim yeri, kent kır
  citizenship: uyruk, vatandaşlık, doğum yeri
  education: eğitim durumu
  mother_age: annenin yaşı, annenin yaş grubu, anne yaşı
  birth_order: doğum sırası
alternatives: {other: "gösterge, senaryo", unit: birim}
remark: {note: "açıklama, dipnot", id: sıra no, level: düzey, other: kaynak}
code: kod, kodu
qualifiers: adı, ölüm, ölenin, daimi ikametgah, ikametgah
values:
  residence: kent, kır, şehir, köy, il ve ilçe merkezleri, belde ve köyler
  marital: hiç evlenmedi, evli, boşandı, eşi öldü, bekar, dul
others: diğer
sexes:
  female: kadın, kadınlar, kız
  male: erkek, erkekler
  both: her iki cinsiyet
sex_letters: [{male: e, female: k}]
total: toplam, genel toplam, tüm yaşlar
unknown: bilinmeyen, bilinmiyor, belirtilmemiş
whole_country: ülke geneli, türkiye geneli
dimensions: yaş, yaşı, yaş grubu, cinsiyet
derived: oran, oranı, hız, hızı, yüzde, binde, ortanca yaş, ortalama yaş, yoğunluğu, artış, yaşam süresi
age_units:
  years: yaş, yaşında, yıl
  months: ay, aylık
  weeks: hafta, haftalık
  days: gün, günlük, günden
  hours: saat
  minutes: dakika
age_words:
  filler: arası, grubu
  under_after: altı, yaşından küçük, yaştan küçük, den küçük, den az, az, yaşın altında
  and_under: ve altı
  and_over: ve üzeri, ve üstü, ve yukarı, ve daha yukarı, ve yukarısı
  over: üstü, üzeri
age_labels: {0-364: bebek}
numbers: {1: bir}
months:
  1: ocak, oca
  2: şubat, şub
  3: mart
  4: nisan, nis
  5: mayıs
  6: haziran, haz
  7: temmuz, tem
  8: ağustos, ağu
  9: eylül, eyl
  10: ekim, eki
  11: kasım, kas
  12: aralık
periods: {week: hafta, month: ay, quarter: çeyrek}
year_words: yıl, yılı
flags: {provisional: geçici, revised: revize}
as_of: {year_start: yıl başı, mid_year: yıl ortası, year_end: yıl sonu}
scales: {1000: bin, 1000000: milyon}
editions: yıllığı
released: güncelleme, yayım tarihi
people: kişi, sayı, sayısı
by: göre
and: ve
withheld: gizli

records:
  age_unit: yaş birimi
  stillbirth: ölü doğum
date_parts:
  year: yıl, yılı
  month: ay, ayı
  day: gün, günü
  date: tarih, tarihi
events:
  birth: doğum
  occurrence: ölüm
  registration: kayıt, tescil
outcomes:
  stillbirth: ölü doğum
  live: canlı doğum, hayır
  yes: evet
list_columns:
  full_name: adı soyadı, ad soyad
  mother_name: anne adı
  address: adres
