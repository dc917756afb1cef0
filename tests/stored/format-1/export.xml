<?xml version="1.0" encoding="UTF-8"?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" ODMVersion="1.3.2" FileType="Snapshot" FileOID="1" CreationDateTime="2025-06-30T00:00:00">
<ClinicalData StudyOID="OTHER" MetaDataVersionOID="1">
<SubjectData SubjectKey="001"><SiteRef LocationOID="01"/>
<StudyEventData StudyEventOID="V1"><FormData FormOID="BODY">
<ItemGroupData ItemGroupOID="MEASURES" ItemGroupRepeatKey="1">
<ItemData ItemOID="day" Value="03/04/2025"/>
<ItemData ItemOID="mass" Value="25,5"/>
<ItemData ItemOID="mass_unit" Value="st"/>
<ItemData ItemOID="fast" Value="1"/>
<ItemData ItemOID="remark" Value="Shoes on"/>
</ItemGroupData>
<ItemGroupData ItemGroupOID="MEASURES" ItemGroupRepeatKey="2">
<ItemData ItemOID="day" Value="04/04/2025"/>
<ItemData ItemOID="mass" Value="heavy"/>
<ItemData ItemOID="mass_unit" Value="kg"/>
</ItemGroupData>
</FormData></StudyEventData></SubjectData></ClinicalData></ODM>
